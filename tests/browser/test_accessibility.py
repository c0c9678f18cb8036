"""Every student page passes axe at WCAG 2.2 AA, and needs no sideways scrolling."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.utils import timezone
from playwright.sync_api import expect

from courses.submitting import submit
from tests.factories import CACAO, NAIVE, make_assignment, make_exercise

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}
STATEMENT = "Accept $A^*cacao$, unlike:\n\n```automaton\ninitial: p\nfinal: q\np a,c q\n```"


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 320)])
def test_every_student_page(visit, new_page, student, expected_errors, scheme, width):
    def check():
        found = Axe().run(page, options=WCAG)
        assert found.violations_count == 0, found.generate_report()
        assert page.evaluate("document.documentElement.scrollWidth") == width, page.url

    course, user = student.course, student.user
    automaton = make_exercise(course, CACAO | {"hints": True, "require": ["complete"], "statement": STATEMENT})
    expression = make_exercise(course, CACAO | {"kind": "regex"})
    make_assignment(course, automaton, expression, max_attempts=3, due_at=timezone.now())
    submission = submit(student, automaton.slug, NAIVE.replace("5 a,o 0", ""))
    submit(student, expression.slug, "ca(x")
    page = new_page(color_scheme=scheme, viewport={"width": width, "height": 720}, reduced_motion="reduce")

    visit(user, automaton.get_absolute_url(), page)
    page.get_by_role("button", name="Get a hint").click()
    expect(page.locator("#hints li")).to_be_visible()
    page.get_by_text("As text", exact=True).click()
    check()
    visit(user, expression.get_absolute_url(), page)
    expect(page.locator("cacao-expression mark")).to_be_visible()
    check()
    for path in (submission.get_absolute_url(), course.get_absolute_url(), "/", "/sign-in/", "/nowhere/"):
        visit(user, path, page)
        check()
    expected_errors.append("404")
