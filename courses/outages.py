import logging

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

logger = logging.getLogger(__name__)


class DatabaseOutage(MiddlewareMixin):
    """A database that is restarting is no bug: it gets a 503 that asks to try again, and one line in the log."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, InterfaceError | OperationalError):
            return None
        logger.error("The database failed: %s", error)
        problem = _("The site cannot reach its database. Try again in a moment.")
        headers = {"Retry-After": "2"}
        if request.path.startswith("/api/"):
            return JsonResponse({"code": "unavailable", "detail": problem}, status=503, headers=headers)
        return HttpResponse(problem, "text/plain; charset=utf-8", status=503, headers=headers)
