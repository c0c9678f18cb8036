"""Django's sessions and sign-in, with the two queries that every page needs compiled once."""

from typing import Any

from django.contrib.auth import BACKEND_SESSION_KEY, backends
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from courses.models import User
from courses.prepared import Prepared

BACKEND = "courses.sessions.ModelBackend"
_DJANGOS_BACKEND = "django.contrib.auth.backends.ModelBackend"

_data = Prepared(
    lambda key, now: Session.objects.filter(session_key=key, expire_date__gt=now).values_list("session_data", flat=True)
)
_active_user = Prepared(lambda pk: User.objects.filter(pk=pk, is_active=True))


class ModelBackend(backends.ModelBackend):
    def get_user(self, user_id: Any) -> User | None:
        return _active_user.first(user_id)


# The class's name is part of what signs the stored sessions.
class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        stored = _data.first(self.session_key, timezone.now()) if self.session_key else None
        data = super().load() if stored is None else self.decode(stored)
        # Django signs out a session whose backend is not in the settings, and stored ones may name its own.
        if data.get(BACKEND_SESSION_KEY) == _DJANGOS_BACKEND:
            data[BACKEND_SESSION_KEY] = BACKEND
        return data
