"""Cookies that work in another site's frame, even where third-party cookies are blocked."""

from http.cookies import Morsel

from django.http import HttpResponseBase


class _Partitioned(Morsel[str]):
    """Python 3.11 does not know the attribute."""

    def OutputString(self, attrs: object = None) -> str:
        return f"{super().OutputString()}; Partitioned"


def twin(name: str) -> str:
    return f"framed-{name}"


def add_twin(response: HttpResponseBase, name: str) -> None:
    """Repeat a cookie of the response as one that the browser keeps apart, for the site that frames us."""
    original, copy = response.cookies[name], _Partitioned()
    copy.set(twin(name), original.value, original.coded_value)
    copy.update({**original, "secure": "yes", "samesite": "None"})
    response.cookies[copy.key] = copy


def delete_twin(response: HttpResponseBase, name: str) -> None:
    add_twin(response, name)
    morsel = response.cookies[twin(name)]
    morsel.set(twin(name), "", "")
    morsel.update({"max-age": "0", "expires": ""})
