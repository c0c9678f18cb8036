"""Every LTI page passes axe at WCAG 2.2 AA, and needs no sideways scrolling."""

from decimal import Decimal

import pytest
from playwright.sync_api import expect

from courses.assessment import marking
from courses.lti import addresses, contexts
from tests.browser.accessibility import check_page
from tests.courses.lti import steps
from tests.courses.lti.conftest import canvas_only
from tests.courses.lti.lms.records import Course
from tests.factories import make_user


@canvas_only
@pytest.mark.parametrize(("scheme", "width"), [("light", 1200), ("dark", 340)])
def test_every_page(lms, visit, strict_page, teacher, learner, lms_course, expected_errors, scheme, width):
    def launch(person, place, heading):
        page.goto(addresses.with_query(lms.tool["initiate_login_uri"], lms.login(person, place)))
        expect(page.locator("h1")).to_have_text(heading)

    page = strict_page(color_scheme=scheme, viewport={"width": width, "height": 720})
    launch(teacher, lms_course, "Choose exercises")
    page.get_by_text("Use a course that you already have in Cacao").click()
    page.locator("summary", has_text="Words and languages").click()
    check_page(page)
    page.get_by_label("The whole sheet “Words and languages”").check()
    page.get_by_role("button", name="Add to the LMS course").click()
    expect(page.locator("h1")).to_have_text("Added")
    (link,) = lms_course.links

    launch(learner, link, "Words and languages")
    check_page(page)
    elsewhere = Course()
    launch(elsewhere.enrol("teacher"), elsewhere.add_link(custom=link.custom), "Cacao cannot open this")
    check_page(page)
    expected_errors.append("403")

    course = steps.enrolment(teacher).course
    marking.set_override(steps.account(teacher), steps.account(learner), course.exercises.first(), Decimal("0.5"))
    link.column.is_published = False
    steps.run_worker()
    contexts.issue_code(course)
    visit(steps.account(teacher), f"/courses/{course.slug}/lms/", page)
    expect(page.get_by_text("still unpublished")).to_be_visible()
    check_page(page)

    administrator = make_user(is_superuser=True)
    visit(administrator, "/lti/", page)
    check_page(page)
    page.get_by_label("Name").fill("Moodle")
    page.get_by_role("button", name="Get an invitation").click()
    expect(page.get_by_label("Invitation URL")).to_be_visible()
    check_page(page)
