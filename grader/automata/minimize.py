"""Minimization: a few of Moore's rounds, which settle most automata, then Hopcroft's algorithm."""

from collections.abc import Sequence

from grader.automata.machines import Dfa, Machine
from grader.automata.subsets import determinize
from grader.budget import Budget

_MOORE_ROUNDS = 6


def minimize(machine: Machine, budget: Budget) -> Dfa:
    """The canonical minimal complete DFA: machines with one language give equal, hashable results."""
    dfa = determinize(machine, budget)
    classes = equivalence_classes(dfa, budget)
    numbers, representatives, rows = [-1] * dfa.size, [0], []
    numbers[classes[0]] = 0
    for state in representatives:
        row = []
        for target in dfa.rows[state]:
            if numbers[block := classes[target]] < 0:
                numbers[block] = len(representatives)
                representatives.append(target)
            row.append(numbers[block])
        rows.append(tuple(row))
    return Dfa(tuple(rows), tuple([dfa.final[state] for state in representatives]))


def equivalence_classes(dfa: Dfa, budget: Budget) -> Sequence[int]:
    """For each state, a number that it shares with exactly the states that accept the same words."""
    columns = list(zip(*dfa.rows, strict=True))
    classes, count = [int(final) for final in dfa.final], len(set(dfa.final))
    for _ in range(_MOORE_ROUNDS):
        budget.spend(dfa.size * (1 + dfa.letters // 4))
        # A state's class and its targets' classes, as the digits of one number: quicker to hash than a tuple.
        signatures, base = classes, count + 1
        for column in columns:
            signatures = [digits * base + classes[target] for digits, target in zip(signatures, column, strict=True)]
        numbers: dict[int, int] = {}
        classes = [numbers.setdefault(signature, len(numbers)) for signature in signatures]
        if len(numbers) in (count, dfa.size):
            return classes
        count = len(numbers)
    return _hopcroft(columns, classes, count, budget)


def _hopcroft(columns: Sequence[Sequence[int]], classes: list[int], count: int, budget: Budget) -> list[int]:
    budget.spend(len(classes) * len(columns))
    sources: list[dict[int, list[int]]] = [{} for _ in columns]
    for by_target, column in zip(sources, columns, strict=True):
        for source, target in enumerate(column):
            by_target.setdefault(target, []).append(source)
    blocks: list[set[int]] = [set() for _ in range(count)]
    for state, block in enumerate(classes):
        blocks[block].add(state)
    splitters = list(range(count))
    while splitters:
        splitter = list(blocks[splitters.pop()])
        budget.spend(2 * len(splitter) * len(columns))
        for by_target in sources:
            entering: dict[int, list[int]] = {}
            for target in splitter:
                for source in by_target.get(target, ()):
                    entering.setdefault(classes[source], []).append(source)
            for block, states in entering.items():
                if len(states) < len(blocks[block]):
                    # The smaller half becomes the new block, which is what bounds the work by n log n.
                    half = set(states) if 2 * len(states) <= len(blocks[block]) else blocks[block].difference(states)
                    blocks[block] -= half
                    for state in half:
                        classes[state] = len(blocks)
                    splitters.append(len(blocks))
                    blocks.append(half)
    return classes
