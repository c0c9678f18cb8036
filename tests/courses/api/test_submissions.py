import pytest

from courses.models import Submission
from tests.factories import NAIVE, api_client_for, enrol, grade_pending, make_course


@pytest.fixture
def post(student, exercise):
    url = f"/api/v1/courses/{student.course.slug}/exercises/{exercise.slug}/submissions"
    return lambda body, **headers: api_client_for(student.user, **headers).post(url, body, "application/json")


def read(enrolment, reply):
    return api_client_for(enrolment.user).get(f"/api/v1/submissions/{reply.json()['id']}")


def test_an_answer_is_stored_then_graded(post, student):
    reply = post({"answer": NAIVE})
    assert reply.status_code == 202
    assert read(student, reply).json().items() >= {"status": "queued", "result": None}.items()
    grade_pending()
    assert read(student, reply).json()["status"] == "done"
    assert read(student, reply).json()["result"]["counterexamples"] == [{"word": "cacacao", "expected": "accept"}]


def test_only_its_author_and_the_staff_read_it(post, course, assistant):
    reply = post({"answer": NAIVE})
    readers = (assistant, enrol(course), enrol(make_course(), "instructor"))
    assert [read(reader, reply).status_code for reader in readers] == [200, 404, 404]


@pytest.mark.parametrize(
    ("answer", "code"), [("\0" * ((1 << 20) + 1), "too-large"), ("\ud800", "syntax")], ids=["large", "surrogate"]
)
def test_it_is_the_grader_that_refuses_an_awkward_answer(post, student, answer, code):
    reply = post({"answer": answer})
    grade_pending()
    assert read(student, reply).json()["result"]["findings"][0]["code"] == code


BAD = {
    "huge": ({"answer": "a" * (9 << 20)}, 413),
    "not json": ("{", 400),
    "deep": ('{"answer": ' + "[" * 800 + "]" * 800 + "}", 400),
    "no answer": ({}, 422),
    "a list": ("[1]", 422),
}


@pytest.mark.parametrize(("body", "status"), BAD.values(), ids=BAD)
def test_a_bad_request_stores_nothing(post, body, status):
    assert post(body).status_code == status
    assert not Submission.objects.exists()


def test_past_the_rate_limit_only_a_retry_is_answered(post, settings):
    settings.SUBMISSIONS_PER_MINUTE = 1
    first, retry = (post({"answer": NAIVE}, **{"Idempotency-Key": "k"}) for _ in range(2))
    assert (retry.status_code, retry.json()) == (202, first.json())
    refused = post({"answer": NAIVE})
    assert refused.status_code == 429
    assert 0 < int(refused["Retry-After"]) <= 60
