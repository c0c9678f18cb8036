"""Letting a launched session, and no other, live in a platform's frame."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from courses.lti import cookies, sessions
from courses.lti.refusals import Refusal, let_frame, refuse


class FramedSessions:
    """Goes before the session middleware.

    The site's cookies keep their `SameSite=Lax`, so another site's frame never has them. A launched session also gets a
    partitioned twin of each, and the twins stand in wherever the browser withholds the session's own cookie.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response
        self.names = (settings.SESSION_COOKIE_NAME, settings.CSRF_COOKIE_NAME, settings.LANGUAGE_COOKIE_NAME)

    def __call__(self, request: HttpRequest) -> HttpResponse:
        twinned = [name for name in self.names if cookies.twin(name) in request.COOKIES]
        if settings.SESSION_COOKIE_NAME in twinned and settings.SESSION_COOKIE_NAME not in request.COOKIES:
            request.COOKIES |= {name: request.COOKIES[cookies.twin(name)] for name in twinned}
        response = self.get_response(request)
        for name in [name for name in self.names if name in response.cookies]:
            if sessions.launched(request):
                cookies.add_twin(response, name)
            elif name in twinned:
                cookies.delete_twin(response, name)
        return response

    def process_view(self, request: HttpRequest, *_view: Any) -> HttpResponse | None:
        if launched := sessions.launched(request) if settings.SESSION_COOKIE_NAME in request.COOKIES else None:
            let_frame(request, launched["origins"])
        elif request.headers.get("Sec-Fetch-Dest") == "iframe" and request.path == reverse(settings.LOGIN_URL):
            # The sign-in page may not be framed, and a launched user has no password for it.
            return refuse(request, Refusal("signed-out", "a framed page has no session"))
        return None
