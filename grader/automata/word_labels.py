"""Replacing each word label by a chain of letters."""

from dataclasses import replace
from itertools import count

from grader.automata.automaton import Automaton, Move


def split_words(automaton: Automaton) -> Automaton:
    """The old states keep their numbers; the new ones follow them, under names that were free."""
    if all(len(label) <= 1 for _, label, _ in automaton.moves):
        return automaton
    names, taken = list(automaton.names), set(automaton.names)
    fresh = (name for number in count(1) if (name := f"n{number}") not in taken)
    moves: list[Move] = []
    for source, label, target in automaton.moves:
        for letter in label[:-1]:
            moves.append((source, (letter,), len(names)))
            source = len(names)
            names.append(next(fresh))
        moves.append((source, label[-1:], target))
    return replace(automaton, names=tuple(names), moves=tuple(moves))
