import pytest
from django.urls import reverse
from playwright.sync_api import expect

from courses.insight import grouping
from tests.browser.accessibility import check_page
from tests.browser.test_answering import REGEX, send
from tests.factories import enrol, make_exercise

COMMENT = "Nothing may follow <cacao>."


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 320)])
def test_from_three_wrong_answers_to_the_comment_that_a_fourth_sees(visit, new_page, instructor, scheme, width):
    def answer(text):
        visit(enrol(course).user, exercise.get_absolute_url(), page)
        send(page, text)
        expect(page.locator("#result h2")).to_contain_text("Incorrect")

    def unfold():
        page.locator("details").evaluate_all("all => all.forEach(each => { each.open = true; })")

    course = instructor.course
    exercise = make_exercise(course, REGEX)
    page = new_page(color_scheme=scheme, viewport={"width": width, "height": 720})
    for text in ("A*cacaoA*", "(a+c+o)*cacao(a+c+o)*", "Σ*(cacaoΣ*)^+"):
        answer(text)
    grouping.group_waiting()

    visit(instructor.user, reverse("insight", args=[course.slug]), page)
    unfold()
    check_page(page)
    page.get_by_role("link", name="Ends in cacao").click()
    page.wait_for_load_state()
    expect(page.get_by_role("heading", name="3 students Words that contain cacao")).to_be_visible()
    expect(page.locator(".group .drawing svg")).to_be_visible()
    page.get_by_label("Comment for the students").fill(COMMENT)
    page.get_by_role("button", name="Save the comment").click()
    expect(page.get_by_text("The comment is saved.")).to_be_visible()
    expect(page.get_by_role("button", name="Save the comment")).to_be_focused()
    unfold()
    check_page(page)

    answer("A*A*cacaoA*")
    expect(page.locator("#result")).to_contain_text(COMMENT)
    check_page(page)


def test_a_comment_reaches_a_result_that_is_already_shown(visit, student, monkeypatch):
    monkeypatch.setattr(grouping, "_group_if_awaited", lambda submission: None)
    exercise = make_exercise(student.course, REGEX)
    page = visit(student.user, exercise.get_absolute_url())
    send(page, "cacao")
    expect(page.locator("#attempts li")).to_contain_text("Incorrect")
    grouping.group_waiting()
    exercise.mistakes.update(comment=COMMENT)

    with page.expect_response(lambda response: response.url.endswith("/comment/") and response.status == 204):
        send(page, "(cacao)")
    grouping.group_waiting()
    expect(page.locator("#result")).to_contain_text(COMMENT)
    expect(page.locator("#result h2")).to_contain_text("Incorrect")


def test_a_comment_that_is_not_saved_says_so_and_stays(visit, instructor, student, expected_errors):
    exercise = make_exercise(student.course, REGEX)
    page = visit(student.user, exercise.get_absolute_url())
    send(page, "cacao")
    expect(page.locator("#result h2")).to_contain_text("Incorrect")
    grouping.group_waiting()
    visit(instructor.user, reverse("exercise-insight", args=[student.course.slug, exercise.slug]))
    page.get_by_label("Comment for the students").fill(COMMENT)
    save, alert = page.get_by_role("button", name="Save the comment"), page.get_by_role("alert")

    page.context.set_offline(True)
    save.click()
    expect(alert).to_have_text("The comment is not saved. The server cannot be reached just now.")
    page.context.set_offline(False)
    page.context.clear_cookies()
    save.click()
    expect(alert).to_contain_text("no longer signed in")
    assert exercise.mistakes.get().comment == ""

    visit(instructor.user, "/", page.context.new_page())
    save.click()
    expect(page.get_by_text("The comment is saved.")).to_be_visible()
    expect(page.get_by_text("not saved")).to_have_count(0)
    assert exercise.mistakes.get().comment == COMMENT
    expected_errors.extend(["htmx:", "DISCONNECTED", "403"])
