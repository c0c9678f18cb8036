"""What one press of Submit sends, and what its result is about."""

import pytest
from playwright.sync_api import expect

from courses.models import Submission
from tests.factories import CACAO, NAIVE, make_exercise
from tests.processes import wait_for


@pytest.fixture
def form(visit, student):
    page = visit(student.user, make_exercise(student.course, CACAO | {"kind": "regex"}).get_absolute_url())
    page.get_by_role("textbox", name="Your expression").fill("cacao")
    return page.get_by_role("textbox", name="Your expression"), page.get_by_role("button", name="Submit")


def sent():
    return [each.answer for each in Submission.objects.order_by("id")]


@pytest.mark.parametrize("repeat", ["double click", "held key"])
def test_a_repeat_that_comes_after_the_reply_uses_no_attempt(page, form, repeat):
    expression, submit = form
    submit.hover()
    submit.focus()
    for count in (1, 2):
        if repeat == "held key":
            page.keyboard.down("Enter")
        else:
            page.mouse.down(click_count=count)
            page.mouse.up(click_count=count)
        expect(page.locator("#result")).to_contain_text("Incorrect")
    page.keyboard.up("Enter")
    expression.fill("(a|c|o)*cacao")
    submit.click()
    expect(page.locator("#result [data-verdict=correct]")).to_be_visible()
    assert sent() == ["cacao", "(a|c|o)*cacao"]


def test_only_a_changed_answer_follows_one_that_is_on_its_way(page, form):
    (expression, submit), held = form, []
    for texts, total in ((["cacao", "cacao"], 1), (["a", "(a|c|o)*cacao"], 3)):
        page.route(page.url, lambda route: held.append(route), times=1)
        for text in texts:
            expression.fill(text)
            submit.click()
        wait_for(lambda: page.title() and held).pop().continue_()
        expect(page.locator("#attempts li")).to_have_count(total)
        expect(page.locator("#result [data-verdict]")).to_be_visible()
    assert sent() == ["cacao", "a", "(a|c|o)*cacao"]


def test_a_files_result_points_into_the_form_only_once_it_is_reopened(visit, student, exercise):
    page = visit(student.user, exercise.get_absolute_url())
    page.locator("[name=file]").set_input_files({"name": "a.txt", "mimeType": "text/plain", "buffer": NAIVE.encode()})
    page.get_by_role("button", name="Submit").click()
    expect(page.locator("#result")).to_contain_text("cacacao")
    page.wait_for_function("() => !document.querySelector('.htmx-settling')")
    expect(page.locator("[data-run]")).to_be_hidden()
    page.get_by_role("link", name="Reopen").click()
    expect(page.locator("[data-run]")).to_be_visible()
