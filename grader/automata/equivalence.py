"""Comparing two languages: which search to use, and when to give it up for another."""

from dataclasses import dataclass

from grader.alphabet import Word
from grader.automata.antichains import first_outside
from grader.automata.hopcroft_karp import same_language
from grader.automata.machines import Dfa, Machine
from grader.automata.product import disagreements
from grader.budget import Budget
from grader.errors import OutOfBudget

_FEW_SUBSETS = 128
_LARGE_DFA = 200


@dataclass(frozen=True)
class Difference:
    """A shortest word in each direction. Unless `settled`, one was found and the search for the other ran out."""

    missing: Word | None
    extra: Word | None
    settled: bool = True

    def __bool__(self) -> bool:
        return self.missing is not None or self.extra is not None


def difference(reference: Machine, answer: Machine, budget: Budget) -> Difference:
    """Raises `OutOfBudget` only where the languages were neither told apart nor proved equal."""
    # Keyed by whether the reference accepts; None once a direction is known to have no word.
    words: dict[bool, Word | None] = {}

    def search_product(steps: int, most_subsets: int | None = None) -> None:
        with budget.attempt(steps) as part:
            words.update(disagreements(reference, answer, part, most_subsets))
            words.setdefault(True, None)
            words.setdefault(False, None)

    if isinstance(reference, Dfa) and isinstance(answer, Dfa):
        if min(reference.size, answer.size) > _LARGE_DFA and same_language(reference, answer, budget):
            return Difference(None, None)
    else:
        search_product(budget.left // 4, _FEW_SUBSETS + reference.size + answer.size)
        for direction, inner, outer in ((True, reference, answer), (False, answer, reference)):
            if direction not in words:
                with budget.attempt(budget.left // 3) as part:
                    words[direction] = first_outside(inner.as_nfa(part), outer.as_nfa(part), part)
    if len(words) < 2:
        search_product(budget.left)
    found = Difference(words.get(True), words.get(False), settled=len(words) == 2)
    if not found and not found.settled:
        raise OutOfBudget
    return found
