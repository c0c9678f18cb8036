"""The kinds that have steps weigh them and speak of them alike."""

import pytest

import grader
from tests.grader.kinds.handwork import grade

WITH_STEPS = {
    "remove-epsilon": "automaton",
    "determinize": "automaton",
    "minimize": "automaton",
    "residuals": "automaton",
    "position-automaton": "automaton",
    "state-elimination": "expression",
    "mcnaughton-yamada": "expression",
}


def codes(result):
    return [each["code"] for each in result["findings"]]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("kind", "built"), WITH_STEPS.items())
def test_a_right_result_without_its_steps_earns_half(kind, built, seed):
    task = grader.generate(kind, seed)
    result = grade(task, {built: grader.solve(task)[built]})
    assert result["score"] == 0.5
    assert result["findings"][0]["message"].endswith(": this is asked for too, but is blank.")
    assert "right-language" not in codes(result)


@pytest.mark.parametrize("kind", ["minimize", "thompson", "position-automaton"])
def test_the_right_language_in_the_wrong_shape_is_told_so(kind):
    task = {"kind": kind, "alphabet": ["a"], "given": "a*"}
    result = grade(task, "initial: p\nfinal: p q r\np a q\nq a r\nr a p")
    assert result["findings"][0]["field"] == "automaton"
    assert codes(result)[-1] == "right-language"
