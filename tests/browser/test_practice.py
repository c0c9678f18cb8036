from playwright.sync_api import expect

from tests.browser.accessibility import check_page


def test_draw_read_the_solution_and_answer_on_the_real_server(serve, new_page):
    server, page = serve(), new_page(viewport={"width": 360, "height": 700})
    page.goto(server.url + "/practice/?kind=regular-grammar")
    page.get_by_label("Username").fill("student")
    page.get_by_label("Password").fill(server.passwords["student"])
    page.get_by_role("button", name="Sign in").click()
    page.get_by_label("Level").select_option("Medium")
    check_page(page)
    page.get_by_role("button", name="Draw an exercise").click()

    page.get_by_role("link", name="Worked solution").click()
    page.get_by_text("The answer to hand in").click()
    model = page.locator(".model-answer pre").text_content()
    check_page(page)
    page.get_by_role("link", name="Back to the exercise").click()
    page.locator("[name=answer-grammar]").fill(model)
    page.get_by_role("button", name="Submit").click()
    expect(page.locator("#result [data-verdict=correct]")).to_be_visible()
    check_page(page)

    first = page.url
    page.get_by_role("button", name="Draw the next exercise").click()
    expect(page).not_to_have_url(first)
    expect(page.locator("[name=answer-grammar]")).to_have_value("")
