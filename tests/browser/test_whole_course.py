"""A whole course on a real server, by its links and buttons alone; and axe on the pages that no other test opens."""

import csv

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.accessibility import check_page
from tests.browser.test_answering import send
from tests.browser.test_people import create_account, follow, shown_link
from tests.factories import make_answer, make_course


def test_from_a_new_course_to_an_exported_grade(serve, new_page):
    server = serve()
    teacher, student = new_page(), new_page()
    teacher.goto(server.url)
    teacher.get_by_label("Username").fill("teacher")
    teacher.get_by_label("Password").fill(server.passwords["teacher"])
    follow(teacher, "Sign in", "button")
    follow(teacher, "New course")
    teacher.get_by_label("Title").fill("Formal languages")
    follow(teacher, "Create the course", "button")

    follow(teacher, "Create a sheet")
    teacher.get_by_label("Title").fill("Week 1")
    teacher.get_by_label("Deadline", exact=True).fill("2020-01-31T18:00")
    teacher.get_by_label("Late penalty").fill("25")
    follow(teacher, "Save", "button")
    follow(teacher, "New exercise")
    follow(teacher, "Write a regular expression")
    teacher.locator("[name=spec-title]").fill("Ends in ab")
    teacher.locator("[name=spec-statement]").fill("The words that end in $ab$.")
    teacher.get_by_label("Reference language").first.fill("Σ*ab")
    expect(teacher.locator("#status")).to_contain_text("ready to be published")
    teacher.get_by_role("button", name="Publish").click()
    follow(teacher, "Back to the sheets")
    teacher.get_by_label("Points for Ends in ab").fill("4")
    follow(teacher, "Save", "button")

    follow(teacher, "Overview")
    follow(teacher, "Bring in your students")
    create_account(student, shown_link(teacher), "Sam")
    follow(student, "Ends in ab")
    for answer, verdict in (("a*b", "Incorrect"), ("(a|b)*ab", "Correct")):
        send(student, answer)
        expect(student.locator("#result h2")).to_contain_text(verdict)

    follow(teacher, "Gradebook")
    with teacher.expect_download() as download:
        teacher.get_by_role("link", name="Download as CSV").click()
    (row,) = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    assert (row["Username"], row["Ends in ab (/4)"], row["Total (/4)"]) == ("sam", "3.00", "3.00")
    assert row["Remarks on the grades"] == "Ends in ab (late)"


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 320)])
def test_the_remaining_staff_pages(visit, new_page, instructor, student, exercise, scheme, width):
    user, course, empty = instructor.user, instructor.course, make_course()
    empty.enrolments.create(user=user, role=instructor.role)
    undecided = make_answer(student, exercise, "undecided")
    paths = [reverse(name) for name in ("home", "change-password", "join", "forgotten-password")]
    paths += [reverse(name, args=[empty.slug]) for name in ("course", "manage-sheets", "gradebook", "insight")]
    paths += [reverse(name, args=[course.slug]) for name in ("course", "new-sheet")]
    paths += [reverse("review-answer", args=[course.slug, undecided.pk]), reverse("invite", args=[course.slug])]
    page = new_page(color_scheme=scheme, viewport={"width": width, "height": 720})
    for path in paths:
        check_page(visit(user, path, page))

    page.get_by_label("First name").fill("Zoe")
    follow(page, "Invite", "button")
    follow(page, "People")
    follow(page, "Zoe")
    follow(page, "People")
    follow(page, "New links for the invited students")
