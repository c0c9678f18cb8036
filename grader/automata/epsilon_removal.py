"""Removing ε-moves while keeping the states."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from grader.automata.automaton import Automaton
from grader.automata.epsilon import closure

Closures = Sequence[frozenset[int]]


def closures_of(automaton: Automaton) -> Closures:
    return [closure(automaton, [state]) for state in automaton.states]


def remove_epsilon(automaton: Automaton, side: str = "before") -> Automaton:
    """Take the closure `before` each letter, `after` it, or on `both` sides."""
    return next(removals(automaton, side, closures_of(automaton)))


def removals(automaton: Automaton, side: str, closures: Closures) -> Iterator[Automaton]:
    """Every result that textbooks give for this side, the most usual first."""

    def closed(states: Iterable[int]) -> frozenset[int]:
        return frozenset().union(*(closures[state] for state in states))

    moves = []
    labels = sorted({label for _source, label, _target in automaton.moves if label})
    for state in automaton.states:
        for label in labels:
            targets = automaton.targets([state] if side == "after" else closures[state], label)
            moves += [(state, label, target) for target in sorted(targets if side == "before" else closed(targets))]
    result = replace(automaton, moves=tuple(moves))
    more_initial = closed(automaton.initial)
    more_final = frozenset(state for state in automaton.states if closures[state] & automaton.final)
    if side != "after":
        yield replace(result, final=more_final)
    if side != "before":
        yield replace(result, initial=more_initial)
    if side == "both":
        yield replace(result, initial=more_initial, final=more_final)
        # Hopcroft and Ullman make only the initial state final, which the empty word needs.
        yield replace(result, final=automaton.final | (more_final & automaton.initial))
