"""The two ways in which a student talks to the site. Each sends the requests that the real thing would."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from secrets import token_hex

from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from courses.models import ApiToken, Exercise, User
from courses.views.exercises import version_signer
from tests.factories import client_for

# From a method, a path, headers and a body, to the reply's headers and body.
Call = Callable[[str, str, Mapping[str, str], bytes | None], tuple[Mapping[str, str], bytes]]


@dataclass(frozen=True)
class Answer:
    exercise: Exercise
    body: bytes
    controls: Mapping[str, str]
    verdict: str


class Program:
    """Uses the API."""

    def __init__(self, user: User) -> None:
        self.headers = {"Authorization": f"Bearer {ApiToken.issue(user)}"}

    def send(self, call: Call, answer: Answer) -> int:
        path = f"/api/v1/courses/load/exercises/{answer.exercise.slug}/submissions"
        return json.loads(call("POST", path, self.headers, answer.body)[1])["id"]

    def verdict(self, call: Call, submission: int) -> str | None:
        result = json.loads(call("GET", f"/api/v1/submissions/{submission}", self.headers, None)[1])["result"]
        return result and result["verdict"]


class Page:
    """Has the exercise's page open, and is signed in."""

    def __init__(self, user: User) -> None:
        self.user, self.csrf = user, token_hex(16)
        self.session = client_for(user).cookies["sessionid"].value
        self.headers = {"Cookie": f"sessionid={self.session}; csrftoken={self.csrf}", "HX-Request": "true"}

    def send(self, call: Call, answer: Answer) -> int:
        version = version_signer(self.user.pk, answer.exercise).sign(str(answer.exercise.version.number))
        hidden = {"csrfmiddlewaretoken": self.csrf, "version": version, "author": self.user.pk, "nonce": token_hex(16)}
        headers = self.headers | {"Content-Type": MULTIPART_CONTENT}
        body = encode_multipart(BOUNDARY, hidden | answer.controls)
        return int(call("POST", f"/courses/load/exercises/{answer.exercise.slug}/", headers, body)[0]["Cacao-Stored"])

    def verdict(self, call: Call, submission: int) -> str | None:
        found = re.search(rb'data-verdict="(\w+)"', call("GET", f"/submissions/{submission}/", self.headers, None)[1])
        return found and found[1].decode()
