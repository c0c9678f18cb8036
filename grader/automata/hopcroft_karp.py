"""Equivalence of DFAs by union-find (Hopcroft and Karp): near-linear, where the product may be quadratic."""

from grader.automata.machines import Dfa
from grader.budget import Budget


def same_language(left: Dfa, right: Dfa, budget: Budget) -> bool:
    budget.spend((left.size + right.size) * left.letters)
    offset = left.size
    leader = list(range(offset + right.size))

    def find(state: int) -> int:
        while leader[state] != state:
            leader[state] = state = leader[leader[state]]
        return state

    leader[offset] = 0
    pending = [(0, 0)]
    for p, q in pending:
        if left.final[p] != right.final[q]:
            return False
        for pair in zip(left.rows[p], right.rows[q], strict=False):
            ours, theirs = find(pair[0]), find(pair[1] + offset)
            if ours != theirs:
                leader[theirs] = ours
                pending.append(pair)
    return True
