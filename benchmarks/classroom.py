"""Seeded exercises and answers of the size that a class produces: some right, some with a slip, some far off."""

from dataclasses import dataclass
from random import Random
from typing import Any

import grader

PER_KIND = 150


@dataclass(frozen=True)
class Case:
    exercise: dict[str, Any]
    reference: Any
    answer: Any


def cases(kind: str) -> list[Case]:
    """A third of the answers are right, a half have one or two slips, and the rest answer another exercise."""
    random = Random(kind)
    exercises = [grader.generate(kind, seed, 1 + seed % 3) | {"hints": True} for seed in range(PER_KIND)]
    models = [grader.solve(exercise | {"notation": "posix"}) for exercise in exercises]
    if kind == "nfa":
        models = [_with_a_choice(random, model) for model in models]
    found = []
    for exercise, model in zip(exercises, models, strict=True):
        letters, luck = exercise["alphabet"], random.random()
        answer = model
        if luck < 1 / 6:
            answer = random.choice(
                [other for each, other in zip(exercises, models, strict=True) if each["alphabet"] == letters]
            )
        for _ in range(random.randint(1, 2) if luck > 1 / 2 else 0):
            answer = _slip(random, answer, letters)
        if kind == "regex":
            model, answer = (text.replace(".", "(" + "|".join(letters) + ")") for text in (model, answer))
        found.append(Case(exercise | {"language": model}, model, answer))
    return found


def _with_a_choice(random: Random, automaton: dict[str, Any]) -> dict[str, Any]:
    """Many model answers are deterministic, which would flatter the NFA figures."""
    source, letter, target = random.choice(automaton["transitions"])
    other = random.choice([state for state in automaton["states"] if state != target])
    return automaton | {"transitions": [*automaton["transitions"], [source, letter, other]]}


def _slip(random: Random, answer: Any, letters: list[str]) -> Any:
    if isinstance(answer, str):
        place = random.choice([index for index, char in enumerate(answer) if char in letters])
        return answer[:place] + random.choice([*letters, answer[place] + random.choice(letters)]) + answer[place + 1 :]
    moves = [list(move) for move in answer["transitions"]]
    random.choice(moves)[2] = random.choice(answer["states"])
    return answer | {"transitions": moves}
