"""What people do while a script or a reply is still on its way."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.factories import CACAO, make_exercise
from tests.processes import wait_for


@contextmanager
def held(page, pattern, start):
    """Keeps back the request that `start` causes, until the block ends."""
    routes = []
    page.route(pattern, lambda route: routes.append(route), times=1)
    start()
    wait_for(lambda: page.title() and routes)
    yield
    routes[0].continue_()


def before_script(page, name):
    return held(page, f"**/{name}", lambda: page.reload(wait_until="commit"))


@pytest.fixture
def title(visit, instructor):
    """The title of an exercise that is ready to be published."""
    page = visit(instructor.user, f"{instructor.course.get_absolute_url()}new-exercise/regex/?level=1&seed=1")
    return page.locator("[name=spec-title]")


def test_enter_publishes_nothing_before_the_scripts_come(page, title, course):
    with before_script(page, "authoring.js"):
        title.fill("Half")
        title.press("Enter")
    title.fill("Whole")
    page.get_by_role("button", name="Publish").click()
    page.wait_for_url("**/exercises/whole/")
    assert course.exercises.count() == 1


def test_what_is_published_is_what_the_form_held_at_the_click(page, title, course):
    title.fill("Meant")
    expect(page.locator("#preview")).to_contain_text("Meant")
    with held(page, "**/preview/*/", page.get_by_role("button", name="Publish").click):
        title.focus()
        page.keyboard.type("stray")
        page.get_by_role("button", name="Publish").click()
    page.wait_for_url("**/exercises/*/")
    assert course.exercises.get().title == "Meant"


@pytest.mark.parametrize("draft", ["", "cac"])
def test_an_answer_begun_before_the_scripts_come_is_kept(visit, student, draft):
    page = visit(student.user, make_exercise(student.course, CACAO | {"kind": "regex"}).get_absolute_url())
    expression = page.get_by_role("textbox", name="Your expression")
    expression.fill(draft)
    with before_script(page, "exercise.js"):
        expression.fill("cacao")
    page.wait_for_load_state()
    page.reload()
    expect(expression).to_have_value("cacao")
    back = page.get_by_role("button", name="Go back to my draft")
    expect(back).to_have_count(1 if draft else 0)
    if draft:
        back.click()
        expect(expression).to_have_value(draft)
