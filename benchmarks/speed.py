"""`compare` against automata-lib, and a whole `grade`, on classroom answers: python -m benchmarks.speed"""

import time
from collections.abc import Callable
from statistics import median, quantiles
from typing import Any

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

import grader
from benchmarks.classroom import Case, cases

ROUNDS = 9


def library_dfa(kind: str, source: Any, letters: list[str]) -> DFA:
    """automata-lib's most direct way from the same input, with its default checks."""
    symbols = set(letters)
    if kind == "regex":
        return DFA.from_nfa(NFA.from_regex(source, input_symbols=symbols), minify=False)
    moves: dict[str, dict[str, Any]] = {state: {} for state in source["states"]}
    for state, letter, target in source["transitions"]:
        if kind == "dfa":
            moves[state][letter] = target
        else:
            moves[state].setdefault(letter, set()).add(target)
    parts = {
        "states": set(moves),
        "input_symbols": symbols,
        "transitions": moves,
        "initial_state": source["initial"][0],
        "final_states": set(source["final"]),
    }
    return DFA(**parts, allow_partial=True) if kind == "dfa" else DFA.from_nfa(NFA(**parts), minify=False)


def with_library(case: Case) -> list[str | None]:
    kind, letters = case.exercise["kind"], case.exercise["alphabet"]
    reference, answer = (library_dfa(kind, source, letters) for source in (case.reference, case.answer))
    differences = (reference.difference(answer, minify=False), answer.difference(reference, minify=False))
    return [None if each.isempty() else next(each.words_of_length(each.minimum_word_length())) for each in differences]


def with_cacao(case: Case) -> list[str | None]:
    found = grader.compare(case.reference, case.answer, case.exercise["alphabet"])
    return [found.missing, found.extra]


def graded_with_hints(case: Case) -> object:
    return grader.grade(case.exercise, case.answer).as_dict()


def milliseconds(work: Callable[[Case], object], sample: list[Case]) -> float:
    """The mean processor time of a case."""
    started = time.process_time()
    for case in sample:
        work(case)
    return (time.process_time() - started) * 1000 / len(sample)


def main() -> None:
    print("kind    compare  automata-lib  ratio  |  grade: median  99th percentile")
    for kind in ("dfa", "nfa", "regex"):
        sample = cases(kind)
        if any(with_cacao(case) != with_library(case) for case in sample):
            raise SystemExit(f"The two disagree on a {kind} case.")
        # Interleaved, so that a busy moment costs both alike; each keeps its best round.
        rounds = [[milliseconds(work, sample) for work in (with_cacao, with_library)] for _ in range(ROUNDS)]
        ours, theirs = map(min, zip(*rounds, strict=True))
        graded = [min(milliseconds(graded_with_hints, [case]) for _ in range(3)) for case in sample]
        compared = f"{ours:5.3f} ms  {theirs:9.3f} ms  {theirs / ours:5.1f}"
        print(f"{kind:6} {compared}  |  {median(graded):10.2f} ms  {quantiles(graded, n=100)[98]:12.1f} ms")


if __name__ == "__main__":
    main()
