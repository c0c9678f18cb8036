from playwright.sync_api import expect

from courses.models import Submission
from tests.browser.proofs.steps import drawn, play
from tests.proof_exercises import MORE_A


def test_a_round_is_lost_and_then_won(open_exercise):
    page = open_exercise(MORE_A)
    page.get_by_role("link", name="Practise with the pumping game").click()
    opening = page.locator("#opening").text_content()
    expect(page.get_by_label("Your word w")).to_be_focused()
    play(page, "Your word w", "a^p b^p")
    expect(page.locator("#move-error")).to_contain_text("which is not in L")
    expect(page.get_by_label("Your word w")).to_have_value("a^p b^p")

    play(page, "Your word w", "a^(p+1) b^p")
    assert drawn(page, "split")[:2] == [("x", "ε"), ("y", "a")]
    play(page, "Your exponent i", "2")
    expect(page.locator("#ending")).to_contain_text("I win")

    page.get_by_role("link", name="Try another exponent").click()
    play(page, "Your exponent i", "0")
    expect(page.locator("#ending")).to_contain_text("You win this round")
    expect(page.locator("[data-row=pumped]")).to_contain_text("not in L")
    assert page.locator("#opening").text_content() == opening

    page.get_by_role("link", name="Play again").click()
    expect(page.get_by_label("Your word w")).to_have_value("")
    assert not Submission.objects.exists()
