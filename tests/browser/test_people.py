"""From an empty site to a course with students, with axe on every page along the way."""

import pytest
from playwright.sync_api import expect

from courses.people.invitations import invite_first_administrator
from tests.browser.accessibility import check_page
from tests.factories import PASSWORD


def follow(page, name, role="link"):
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).first.click()
    check_page(page)


def create_account(page, link, first_name):
    page.goto(link)
    check_page(page)
    page.get_by_label("First name").fill(first_name)
    page.get_by_label("Last name").fill("Martin")
    page.get_by_label("Username").fill(first_name.lower())
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    follow(page, "Create my account", "button")


def shown_link(page):
    return page.locator(".copy input").first.input_value()


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 320)])
def test_from_the_first_administrator_to_a_student_who_has_joined(site, new_page, scheme, width):
    options = {"color_scheme": scheme, "viewport": {"width": width, "height": 720}, "timezone_id": "Europe/Paris"}
    admin, teacher, student = (new_page(**options) for _ in range(3))

    create_account(admin, site + invite_first_administrator(), "Ada")
    follow(admin, "Users")
    follow(admin, "Invite an instructor")
    admin.get_by_label("First name").fill("Tess")
    follow(admin, "Invite", "button")

    create_account(teacher, shown_link(admin), "Tess")
    follow(teacher, "New course")
    expect(teacher.get_by_label("Time zone")).to_have_value("Europe/Paris")
    teacher.get_by_label("Title").fill("Formal languages")
    follow(teacher, "Create the course", "button")

    follow(teacher, "People")
    create_account(student, shown_link(teacher), "Sam")
    expect(student.get_by_role("heading", level=1)).to_have_text("Formal languages")
    follow(student, "Sam Martin")
    follow(student, "API tokens")

    follow(teacher, "Import a roster")
    roster = "Prénom;Nom;Courriel;Identifiant\nZoé;Noël;zoe@example.edu;\nSam;Martin;;sam\n".encode("cp1252")
    teacher.get_by_label("CSV file").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": roster})
    follow(teacher, "Preview the import", "button")
    follow(teacher, "Invite 1 student", "button")
    with teacher.expect_download() as download:
        teacher.get_by_role("link", name="Download as CSV").click()
    assert shown_link(teacher) in download.value.path().read_text()

    follow(teacher, "Back to the list")
    follow(teacher, "Sam Martin")
    follow(teacher, "Make a password link", "button")
    student.goto(shown_link(teacher))
    check_page(student)
    follow(teacher, "Settings")
    follow(teacher, "Delete the course")
    follow(admin, "Users")
    follow(admin, "Tess Martin")
    follow(admin, "Erase the account")


def test_the_page_of_the_api_works_from_local_files(site, page):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    reply = page.goto(f"{site}/api/v1/docs")
    assert "unsafe" not in reply.headers["content-security-policy"]
    route = page.locator("section", has_text="GET /api/v1/courses/{course}/members")
    expect(route).to_contain_text("limit: integer = 100")
    route.get_by_role("link").click()
    expect(page.locator(":target")).to_contain_text("items: Member[]")
    assert all(url.startswith((site, "data:")) for url in requested)
    check_page(page)
