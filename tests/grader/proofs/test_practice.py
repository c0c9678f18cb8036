"""What a page calls: the preview, the samples and the game."""

import json

import pytest

from grader import ReadError, translate
from grader.api import load

ANBN = "{ a^n b^n | n >= 0 }"


def page(language=ANBN, kind="pumping", alphabet="ab", **keys):
    return load({"kind": kind, "alphabet": alphabet, "language": language, **keys})


@pytest.mark.parametrize(
    ("kind", "field", "text", "options", "word", "message"),
    [
        ("pumping", "word", "aᵖ(ab)^{p-1}", {}, "aaaabab", "For p = 3: aaaabab"),
        ("pumping", "word", "a^q", {"prime": "p+3"}, "a" * 7, "For p = 3, q = 7: aaaaaaa"),
        ("pumping", "pumped", "a^(p+k)", {"p": 1}, "aa", "For p = 1, k = 1: aa"),
        ("pumping", "word", "a^(p/2)", {}, None, "For p = 3, an exponent is negative or is not a whole number."),
        ("pumping", "word", "a^(p^p^p)", {}, None, "For p = 3, this word is too long to be shown."),
        ("fooling-set", "suffix", "b^j", {}, "bbbb", "For i = 3, j = 4: bbbb"),
    ],
)
def test_preview(kind, field, text, options, word, message):
    shown = page(kind=kind).preview(field, text, **options)
    assert (shown["word"], shown["message"]) == (word, message)


@pytest.mark.parametrize("text", ["a^(p-(p-1)) (ab)^(2^(p+1)) b", "a^((p+1)!/2) b^(2*(p%2))", "b^(-p+7) a^((p^2)^2)"])
def test_a_word_reads_back_as_it_is_written(text):
    first = page().preview("word", text)
    assert page().preview("word", first["read_as"]) == first


def test_preview_refuses_what_grading_would():
    with pytest.raises(ReadError, match="variable k"):
        page().preview("word", "a^k")
    with pytest.raises(ReadError, match="not known"):
        page().preview("i", "2")


def test_samples_reach_a_sparse_language():
    found = page("{ a^n b^n c^n | n >= 0 }", alphabet="abc").samples()
    assert found["members"][:4] == ["", "abc", "aabbcc", "aaabbbccc"]
    assert found["non_members"][:3] == ["a", "b", "c"]


def test_a_round_is_won_with_a_good_word_and_exponent():
    game = page().game(1)
    p, reply = game.opening()["p"], game.split("a^p b^p")
    assert reply["x"] + reply["y"] + reply["z"] == "a" * p + "b" * p
    assert game.split(reply["word"]) == reply
    assert [game.judge("a^p b^p", i)["won"] for i in "012"] == [True, False, True]
    assert translate(json.loads(json.dumps(game.judge("a^p b^p", "2"))), "fr")["message"].startswith("Vous gagnez")
    assert len({page().game(seed).p for seed in range(12)}) > 1


@pytest.mark.parametrize(
    ("language", "word", "keys"),
    [
        ("{ w | #a(w) = #b(w) }", "(ab)^p", {}),
        ("{ w | #a(w) = #b(w) }", "a^p b^p", {"lemma": "weak"}),
        ("{ a^n b^m | n != m }", "a^p b^(p+2)", {}),
    ],
)
def test_the_server_plays_a_split_that_survives(language, word, keys):
    endings = [page(language, **keys).game(5).judge(word, str(i)) for i in range(8)]
    assert not any(each["won"] or each["winnable"] for each in endings)


@pytest.mark.parametrize(
    ("word", "i", "code"),
    [
        ("a^p", "2", "word-not-in-language"),
        ("ab", "2", "word-too-short"),
        ("a^9000 b^9000", "2", "too-large"),
        ("a^p b^p", "999999999", "too-large"),
        ("a^p b^p", "k-9", "syntax"),
    ],
)
def test_a_move_that_is_not_allowed(word, i, code):
    with pytest.raises(ReadError) as raised:
        page().game(0).judge(word, i)
    assert raised.value.code == code
