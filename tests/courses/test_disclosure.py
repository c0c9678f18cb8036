"""Hints, through the API and the pages."""

import pytest
from django.utils.html import escape

from courses.authoring.publishing import publish
from courses.pipeline.submitting import submit
from tests.factories import CACAO, NAIVE, api_client_for, client_for, enrol, grade_pending, make_exercise


@pytest.fixture
def wrong(student):
    submission = submit(student, make_exercise(student.course, CACAO | {"hints": True}).slug, NAIVE)
    grade_pending()
    submission.refresh_from_db()
    assert len(submission.result["hints"]) > 1
    return submission


def codes_seen(submission):
    """The hints that the author can find, which the API and both pages must agree on."""
    user, hints = submission.user, submission.result["hints"]
    result = api_client_for(user).get(f"/api/v1/submissions/{submission.pk}").json()["result"]
    codes = [hint["code"] for hint in result.get("hints", [])]
    for each in (submission, submission.exercise):
        page = client_for(user).get(each.get_absolute_url()).text
        assert [hint["code"] for hint in hints if escape(hint["message"]) in page] == codes
    return codes


def ask(user, submission):
    return api_client_for(user).post(f"/api/v1/submissions/{submission.pk}/hints")


def test_each_request_reveals_one_more(wrong):
    codes = [hint["code"] for hint in wrong.result["hints"]]
    for count in range(len(codes)):
        assert codes_seen(wrong) == codes[:count]
        assert ask(wrong.user, wrong).json().get("hints_left", 0) == len(codes) - count - 1
    assert codes_seen(wrong) == codes
    assert ask(wrong.user, wrong).json()["code"] == "no-hint"


def test_a_second_click_reveals_nothing_more(wrong):
    for _click in range(2):
        client_for(wrong.user).post(f"/submissions/{wrong.pk}/hints/", {"shown": 0})
    assert len(codes_seen(wrong)) == 1


def test_turning_hints_off_withdraws_them(wrong):
    ask(wrong.user, wrong)
    publish(wrong.exercise.course, wrong.exercise.slug, CACAO)
    assert ask(wrong.user, wrong).status_code == 409
    assert codes_seen(wrong) == []


def test_only_the_author_can_ask(wrong, assistant):
    assert ask(assistant.user, wrong).status_code == 409
    assert ask(enrol(assistant.course).user, wrong).status_code == 404
    assert codes_seen(wrong) == []
