"""From an automaton to an expression, by the matrices of McNaughton and Yamada."""

from itertools import product

from grader.automata.automaton import Automaton
from grader.expressions.elimination import Labels, initial_labels
from grader.expressions.simplify import either, sequence, starred
from grader.expressions.tree import Empty, Epsilon, Expression


def first_matrix(automaton: Automaton, *, empty_path: bool) -> Labels:
    """R⁽⁰⁾ holds the single moves, and with `empty_path` also ε on its diagonal."""
    labels = initial_labels(automaton)
    return {
        (i, j): either(Epsilon() if empty_path and i == j else Empty(), labels.get((i, j), Empty()))
        for i, j in product(automaton.states, repeat=2)
    }


def next_matrix(matrix: Labels, k: int, *, empty_path: bool) -> Labels:
    """R(i,j) ∪ R(i,k) R(k,k)* R(k,j), in the shorter forms that this takes in row k and column k."""
    loop = starred(matrix[k, k])

    def entry(i: int, j: int) -> Expression:
        if i == j == k:
            return loop if empty_path else sequence(matrix[k, k], loop)
        if i == k:
            return sequence(loop, matrix[k, j])
        if j == k:
            return sequence(matrix[i, k], loop)
        return either(matrix[i, j], sequence(matrix[i, k], loop, matrix[k, j]))

    return {(i, j): entry(i, j) for i, j in matrix}


def accepting_entries(matrix: Labels, automaton: Automaton) -> list[Expression]:
    """Their union is the language: the entries from an initial to a final state, and ε if a state is both."""
    entries = [matrix.get(pair, Empty()) for pair in product(sorted(automaton.initial), sorted(automaton.final))]
    return [Epsilon(), *entries] if automaton.initial & automaton.final else entries
