"""Minimization: a few of Moore's rounds, which settle most automata, then Hopcroft's algorithm."""

from collections.abc import Sequence
from operator import itemgetter

from grader.automata.hopcroft import refine
from grader.automata.machines import Dfa, Machine
from grader.automata.subsets import determinize
from grader.budget import Budget

_MOORE_ROUNDS = 8


def minimize(machine: Machine, budget: Budget) -> Dfa:
    """The canonical minimal complete DFA: machines with one language give equal, hashable results."""
    dfa = determinize(machine, budget)
    classes = equivalence_classes(dfa, budget)
    numbers, representatives, targets = [-1] * dfa.size, [0], []
    numbers[classes[0]] = 0
    for state in representatives:
        for target in dfa.rows[state]:
            number = numbers[block := classes[target]]
            if number < 0:
                number = numbers[block] = len(representatives)
                representatives.append(target)
            targets.append(number)
    columns = [targets[letter :: dfa.letters] for letter in range(dfa.letters)]
    return Dfa(tuple(zip(*columns, strict=True)), tuple(map(dfa.final.__getitem__, representatives)))


def equivalence_classes(dfa: Dfa, budget: Budget) -> Sequence[int]:
    """For each state, a number below the DFA's size that it shares with just the states that accept the same words."""
    size, count = dfa.size, len(set(dfa.final))
    if count == 1:
        return [0] * size
    columns = [[*map(itemgetter(letter), dfa.rows)] for letter in range(dfa.letters)]
    at_targets = [itemgetter(*column) for column in columns]
    classes: Sequence[int] = dfa.final
    for _ in range(_MOORE_ROUNDS):
        budget.spend(size * (1 + dfa.letters // 4))
        # A class is named after the first state that has its signature.
        signatures = zip(classes, *[pick(classes) for pick in at_targets], strict=True)
        names: dict[tuple[int, ...], int] = {}
        classes = [*map(names.setdefault, signatures, range(size))]
        if len(names) in (count, size):
            return classes
        # Rounds pay while the classes multiply, and again when they are nearly all found.
        if len(names) < 2 * count < size // 8:
            break
        count = len(names)
    return refine(columns, classes, budget)
