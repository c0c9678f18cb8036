"""The subset construction on machines, built only as far as it is looked at."""

from collections.abc import Sequence

from grader.automata.machines import Dfa, Machine, Nfa, mask_cost
from grader.budget import Budget
from grader.errors import OutOfBudget


class Subsets(dict[int, Sequence[int]]):
    """The rows of an NFA's subset automaton, each computed when first asked for, while they number at most `most`."""

    def __init__(self, nfa: Nfa, budget: Budget, most: int | None = None) -> None:
        self.nfa, self.budget, self.most = nfa, budget, most
        self.masks = [nfa.initial]
        self.numbers = {nfa.initial: 0}
        self.final = [bool(nfa.initial & nfa.final)]

    def __missing__(self, subset: int) -> Sequence[int]:
        if self.most is not None and len(self) >= self.most:
            raise OutOfBudget
        self.budget.spend(8 * self.nfa.letters * mask_cost(self.nfa.size))
        row = []
        for mask in self.nfa.successors(self.masks[subset], self.budget):
            number = self.numbers.get(mask)
            if number is None:
                number = self.numbers[mask] = len(self.masks)
                self.masks.append(mask)
                self.final.append(bool(mask & self.nfa.final))
            row.append(number)
        self[subset] = row
        return row


def determinize(machine: Machine, budget: Budget) -> Dfa:
    if isinstance(machine, Dfa):
        return machine
    subsets = Subsets(machine, budget)
    rows: list[Sequence[int]] = []
    while len(rows) < len(subsets.masks):
        rows.append(subsets[len(rows)])
    return Dfa(rows, subsets.final)
