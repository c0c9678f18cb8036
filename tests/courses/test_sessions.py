from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from courses.models import User
from tests.factories import client_for


def test_a_session_that_django_alone_stored_stays_signed_in(student, exercise, settings):
    ours, client = settings.SESSION_ENGINE, Client()
    settings.SESSION_ENGINE = "django.contrib.sessions.backends.db"
    client.force_login(student.user, "django.contrib.auth.backends.ModelBackend")
    settings.SESSION_ENGINE = ours
    assert client.get(exercise.get_absolute_url()).context["user"] == student.user


@pytest.mark.parametrize(
    "ending",
    [
        lambda: Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1)),
        lambda: Session.objects.update(session_data="forged"),
        lambda: Session.objects.all().delete(),
        lambda: User.objects.update(is_active=False),
        lambda: User.objects.update(password="changed"),
    ],
)
def test_what_ends_a_session_does_so_at_once(student, exercise, ending):
    client = client_for(student.user)
    assert client.get(exercise.get_absolute_url()).status_code == 200
    ending()
    assert client.get(exercise.get_absolute_url()).status_code == 302
