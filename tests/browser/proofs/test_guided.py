import pytest
from playwright.sync_api import expect

from courses.models import Submission
from tests.browser.accessibility import check_page
from tests.browser.proofs.steps import add_step, blank, drawn, play, reading, submit
from tests.factories import make_exercise
from tests.proof_exercises import ANBN, EVEN, MORE_A, PALINDROMES, PRIMES, proving

EVEN_AUTOMATON = "initial: p\nfinal: p\np a q\nq a p"


def sent():
    return {name: value for name, value in Submission.objects.latest("pk").answer.items() if value}


def refill(page, name, text):
    blank(page, name).evaluate(
        "(control, text) => { control.value = text; control.dispatchEvent(new Event('cacao:restore')); }", text
    )


def test_pumping_up_fails_and_pumping_down_passes(open_exercise):
    page = open_exercise(MORE_A)
    page.get_by_label("The word w").fill("a^(p+1) b^p")
    submit(page, "incorrect", i="2")
    assert drawn(page, "split") == [("x", "ε"), ("y", "a"), ("z", "ab")]
    assert drawn(page, "pumped") == [("x", "ε"), ("y", "a"), ("y", "a"), ("z", "ab")]
    expect(page.locator("[data-row=pumped]")).to_contain_text("still in L")

    submit(page, "correct", i="0")
    expect(page.locator("#result .written")).to_contain_text("Take i = 0.")
    expect(page.locator("#result .written msup")).to_have_text(["ap+1", "bp"])
    expect(page.locator("#result")).to_contain_text("Proved for every case")


def test_the_word_is_previewed_while_it_is_typed(open_exercise):
    page = open_exercise(MORE_A)
    blank(page, "word").press_sequentially("a^(p+1) b^p")
    expect(reading(page, "word")).to_contain_text("For p = 3: aaaabbb")
    blank(page, "word").fill("a^p c")
    expect(reading(page, "word")).to_contain_text("c is not a letter")
    expect(blank(page, "word")).to_have_attribute("aria-invalid", "true")

    blank(page, "word").fill("a^p")
    add_step(page, "Assume that p is large")
    page.keyboard.type("5")
    expect(reading(page, "word")).to_contain_text("For p = 5: aaaaa")
    expect(blank(page, "word")).to_have_attribute("aria-invalid", "false")
    page.get_by_role("button", name="Remove this step").click()
    expect(reading(page, "word")).to_contain_text("For p = 3: aaa")
    expect(blank(page, "min_p")).to_be_hidden()
    expect(blank(page, "min_p")).to_have_value("")
    assert not Submission.objects.exists()


def test_a_preview_that_fails_loses_nothing(open_exercise, expected_errors):
    page = open_exercise(MORE_A)
    page.context.clear_cookies(name="sessionid")
    blank(page, "word").fill("a^p")
    expect(reading(page, "word")).to_contain_text("There is no preview just now")
    expect(blank(page, "word")).to_have_value("a^p")
    expected_errors.extend(["401", "ERR_FAILED"])


def test_the_textbook_proof_for_primes_is_proved(open_exercise):
    page = open_exercise(PRIMES)
    expect(blank(page, "prime")).to_be_hidden()
    blank(page, "word").fill("a^q")
    blank(page, "prime").fill("p+2")
    expect(reading(page, "word")).to_contain_text("For p = 3, q = 5: aaaaa")
    submit(page, "correct", i="q-k")
    expect(page.locator("#result .written")).to_contain_text("Let q be the least prime such that q ≥ p+2")
    expect(page.locator("#result [data-certainty=proved]")).to_contain_text("Proved for every case")


def test_a_bounded_proof_is_labelled(open_exercise):
    page = open_exercise(proving("{ a^(2^n) | n >= 0 }", alphabet="a"))
    submit(page, "correct", word="a^(4^p)", i="2")
    expect(page.locator("#result [data-certainty=bounded]")).to_contain_text("Checked up to a bound only")
    expect(page.locator("#result")).not_to_contain_text("Proved")


def test_intersecting_makes_the_proof_speak_of_the_intersection(open_exercise):
    page = open_exercise(proving("{ w | #a(w) = #b(w) }"))
    expect(page.locator(".narrowed:visible")).to_have_count(0)
    add_step(page, "Intersect with a regular language")
    page.keyboard.type("a*b*")
    expect(page.locator(".narrowed:visible")).to_have_count(3)
    expect(page.locator(".whole:visible")).to_have_count(0)
    submit(page, "correct", word="a^p b^p", i="2")
    page.reload()
    expect(blank(page, "within")).to_be_visible()


def test_a_finding_about_small_p_brings_in_its_step(open_exercise):
    page = open_exercise(MORE_A)
    submit(page, "incorrect", word="a^(2p-2) b^(2p-3)", i="0")
    expect(blank(page, "min_p")).to_be_visible()


def test_a_fooling_set(open_exercise):
    page = open_exercise(PALINDROMES)
    submit(page, "incorrect", prefix="a^i", suffix="a^i")
    assert drawn(page, "pair") == [("u(0)", "ε"), ("v", "ε"), ("u(1)", "a"), ("v", "ε")]
    submit(page, "correct", prefix="a^i b")
    expect(reading(page, "prefix")).to_contain_text("For i = 3: aaab")
    expect(page.locator("#result .written")).to_contain_text("infinitely many residuals")


def test_a_regular_language_takes_only_the_chosen_evidence(open_exercise):
    page = open_exercise(EVEN)
    expect(page.locator(".branch:visible")).to_have_count(0)
    page.get_by_label("L is not regular").check()
    submit(page, "incorrect", word="a^(2p)", i="2")

    page.get_by_label("L is regular").check()
    expect(blank(page, "word")).to_be_hidden()
    expect(page.locator("cacao-automaton .editor")).to_be_visible()
    refill(page, "automaton", EVEN_AUTOMATON)
    submit(page, "correct")
    assert set(sent()) == {"choice", "automaton"}

    page.get_by_label("With an expression").check()
    submit(page, "incorrect", expression="a*")
    assert sent() == {"choice": "regular", "expression": "a*"}
    page.get_by_label("L is not regular").check()
    expect(blank(page, "word")).to_have_value("a^(2p)")


def test_a_language_that_is_not_regular_takes_either_proof(open_exercise, new_page, visit, student):
    page = open_exercise(ANBN)
    page.get_by_label("L is not regular").check()
    submit(page, "incorrect", word="a^p b^p", i="1")
    page.get_by_label("By a fooling set").check()
    submit(page, "correct", prefix="a^i", suffix="b^i")
    assert sent() == {"choice": "not-regular", "prefix": "a^i", "suffix": "b^i"}

    later = visit(student.user, Submission.objects.first().exercise.get_absolute_url(), new_page())
    expect(later.get_by_label("By a fooling set")).to_be_checked()
    expect(blank(later, "prefix")).to_be_visible()


def test_refilled_blanks_come_into_view(open_exercise):
    page = open_exercise(ANBN)
    page.get_by_label("L is not regular").check()
    refill(page, "min_i", "4")
    refill(page, "prefix", "a^i")
    expect(blank(page, "min_i")).to_be_visible()
    expect(reading(page, "prefix")).to_contain_text("For i = 4: aaaa")


def test_a_draft_comes_back_with_its_method(open_exercise):
    page = open_exercise(ANBN)
    page.get_by_label("L is not regular").check()
    page.get_by_label("By a fooling set").check()
    blank(page, "prefix").fill("a^i")
    page.reload()
    expect(blank(page, "prefix")).to_be_visible()
    expect(reading(page, "prefix")).to_contain_text("For i = 3: aaa")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_pages_are_accessible_and_fit_a_phone(visit, new_page, instructor, scheme):
    page = new_page(color_scheme=scheme, viewport={"width": 360, "height": 700})
    url = make_exercise(instructor.course, MORE_A).get_absolute_url()
    visit(instructor.user, url, page)
    add_step(page, "Write out the pumped word")
    page.keyboard.type("c")
    submit(page, "invalid", word="a^(p+30) b^p", i="9")
    expect(reading(page, "pumped")).to_contain_text("not a letter")
    check_page(page)
    submit(page, "incorrect", pumped="")
    check_page(page)

    visit(instructor.user, make_exercise(instructor.course, ANBN).get_absolute_url(), page)
    page.get_by_label("L is regular").check()
    check_page(page)
    page.get_by_label("L is not regular").check()
    submit(page, "correct", word="a^p b^p", i="2")
    check_page(page)

    for path in (url + "check/", "/pumping-game/", url + "game/"):
        visit(instructor.user, path, page)
        check_page(page)
    play(page, "Your word w", "a^(p+1) b^p")
    play(page, "Your exponent i", "3")
    check_page(page)
