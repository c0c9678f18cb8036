from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def test_draw_read_the_solution_and_answer_on_the_real_server(serve, new_page):
    def check():
        found = Axe().run(page)
        assert found.violations_count == 0, found.generate_report()
        assert page.evaluate("document.documentElement.scrollWidth") == 360

    server, page = serve(), new_page(viewport={"width": 360, "height": 700})
    page.goto(server.url + "/practice/?kind=regular-grammar")
    page.get_by_label("Username").fill("student")
    page.get_by_label("Password").fill(server.passwords["student"])
    page.get_by_role("button", name="Sign in").click()
    page.get_by_label("Level").select_option("Medium")
    check()
    page.get_by_role("button", name="Draw an exercise").click()

    page.get_by_role("link", name="Worked solution").click()
    page.get_by_text("The answer to hand in").click()
    model = page.locator(".model-answer pre").text_content()
    check()
    page.get_by_role("link", name="Back to the exercise").click()
    page.locator("[name=answer-grammar]").fill(model)
    page.get_by_role("button", name="Submit").click()
    expect(page.locator("#result [data-verdict=correct]")).to_be_visible()
    check()

    first = page.url
    page.get_by_role("button", name="Draw the next exercise").click()
    expect(page).not_to_have_url(first)
    expect(page.locator("[name=answer-grammar]")).to_have_value("")
