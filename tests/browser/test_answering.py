import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import check_page
from tests.factories import CACAO, NAIVE, RIGHT, make_exercise

REGEX = CACAO | {"kind": "regex"}


def send(page, text, field="expression"):
    """Sets the control itself, whichever widget dresses it."""
    page.locator(f"[name=answer-{field}]").evaluate(
        "(control, text) => { control.value = text; control.dispatchEvent(new Event('input', {bubbles: true})); }", text
    )
    page.get_by_role("button", name="Submit").click()


def test_the_naive_dfa_is_told_about_cacacao_by_the_real_server(serve, page):
    server = serve()
    page.goto(server.url)
    page.get_by_label("Username").fill("student")
    page.get_by_label("Password").fill(server.passwords["student"])
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("link", name="Demo").click()
    page.get_by_role("link", name="Words that end in cacao").click()
    page.wait_for_load_state()
    page.evaluate("window.neverReloaded = true")

    send(page, NAIVE, "automaton")
    expect(page.locator("#result")).to_contain_text("wrongly rejects cacacao")
    send(page, RIGHT, "automaton")
    expect(page.locator("#result h2")).to_have_text("Correct")
    expect(page.locator("#attempts li")).to_have_count(2)
    assert page.evaluate("window.neverReloaded")

    page.get_by_role("button", name="Français").click()
    expect(page.locator("h1")).to_have_text("Les mots qui se terminent par cacao")


def test_a_file_is_sent_once(visit, student):
    page = visit(student.user, make_exercise(student.course, REGEX).get_absolute_url())
    file = {"name": "answer.txt", "mimeType": "text/plain", "buffer": "Σ*cacao".encode("utf-16")}
    page.locator("[name=file]").set_input_files(file)
    send(page, "")
    expect(page.locator("#result h2")).to_have_text("Correct")
    send(page, "cacao")
    expect(page.locator("#result h2")).to_contain_text("Incorrect")


def test_an_expired_sign_in_loses_nothing(visit, student, expected_errors):
    page = visit(student.user, make_exercise(student.course, REGEX).get_absolute_url())
    page.context.clear_cookies(name="sessionid")
    send(page, "cacao")
    expect(page.locator("#result")).to_contain_text("You are signed out")
    expect(page.locator("[name=answer-expression]")).to_have_value("cacao")
    expected_errors.append("401")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_pages_are_accessible_and_fit_a_phone(visit, new_page, instructor, scheme):
    page = new_page(color_scheme=scheme, viewport={"width": 360, "height": 700})
    url = make_exercise(instructor.course, REGEX).get_absolute_url()
    for path in ("/sign-in/", instructor.course.get_absolute_url(), url + "edit/"):
        visit(instructor.user, path, page)
        check_page(page)
    visit(instructor.user, url, page)
    send(page, "a*")
    expect(page.locator("#result h2")).to_contain_text("Incorrect")
    check_page(page)
