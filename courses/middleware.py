from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _

Handler = Callable[[HttpRequest], HttpResponse]

_MOST_MEGABYTES_DRAINED = 64


def refuse_huge_requests(get_response: Handler) -> Handler:
    """The hard cap, for uploads too. Below it, it is the grader that says `too-large`."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        if not length.isdecimal() or int(length) <= settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            return get_response(request)
        # A client that is still sending would see a broken connection instead of the reply.
        for _megabyte in range(_MOST_MEGABYTES_DRAINED):
            request.read(1 << 20)
        problem = _("This is far too large: the limit for an answer is 1 MB.")
        if request.path.startswith("/api/"):
            return JsonResponse({"code": "too-large", "detail": problem}, status=413)
        return HttpResponse(problem, "text/plain; charset=utf-8", status=413)

    return middleware
