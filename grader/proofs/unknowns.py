"""Working out a set-builder's variables from the length and the letter counts of a word, to spare quantifiers."""

from collections.abc import Iterator, Mapping, Sequence

from grader.languages.arithmetic import Linear, as_linear
from grader.languages.prepared import PreparedBuilder
from grader.languages.syntax import (
    Comparison,
    Count,
    Factorial,
    Operation,
    Power,
    Prime,
    Quantity,
    Term,
    Variable,
    WordVariable,
    atoms,
    exponents,
    quantities,
    subterms,
    terms,
)
from grader.proofs import segments
from grader.proofs.polynomials import Poly, poly, total
from grader.proofs.segments import Row

_MOST_EQUATIONS = 8


class Unknowns:
    """Once the `free` unknowns have values, `solve` gives the only values of the others with which the word may fit."""

    def __init__(self, builder: PreparedBuilder, word: Row, *, count_letters: bool) -> None:
        self.builder = builder
        in_pattern = [each for term in exponents(builder.pattern) for each in quantities(term)]
        lengths = [Count(block.name, None) for block in builder.pattern if isinstance(block, WordVariable)]
        numbers = [each for each in builder.unknowns if isinstance(each, Variable)]
        self.free: list[Quantity] = list(dict.fromkeys([*in_pattern, *lengths, *numbers]))
        self._steps: list[tuple[Quantity, Linear, Poly]] = []
        equations = [*_measures(builder, word, count_letters), *_stated(builder, self.free)]
        # Gaussian elimination, with the simplest equation first.
        while equations := [each for each in equations if each[0].coefficients]:
            linear, value = min(equations, key=lambda each: sum(map(abs, each[0].coefficients.values())))
            solved = min(linear.coefficients, key=lambda each: abs(linear.coefficients[each]))
            self._steps.insert(0, (solved, linear, value))
            self.free.remove(solved)
            for index, (other, other_value) in enumerate(equations):
                if times := other.coefficients.get(solved):
                    pivot = linear.coefficients[solved]
                    equations[index] = (
                        other.times(pivot).plus(linear.times(-times)),
                        other_value * pivot - value * times,
                    )

    def solve(self, free: Mapping[Quantity, Poly]) -> dict[Quantity, Poly]:
        values = dict(free)
        for solved, linear, value in self._steps:
            others = total(values[each] * factor for each, factor in linear.coefficients.items() if each != solved)
            factor = linear.coefficients[solved]
            values[solved] = ((value - others - linear.constant) * (1 if factor > 0 else -1)).div(abs(factor))
        return values

    def free_and_not_linear(self) -> list[Quantity]:
        found: set[Quantity] = set()
        conditions = list(atoms(self.builder.condition))
        for term in [*exponents(self.builder.pattern), *(term for each in conditions for term in terms(each))]:
            found.update(each for part in subterms(term) if _is_not_linear(part) for each in quantities(part))
        found.update(each for atom in conditions if isinstance(atom, Prime) for each in quantities(atom.term))
        return [each for each in self.free if each in found and isinstance(each, Variable)]


def _is_not_linear(term: Term) -> bool:
    if not isinstance(term, Operation):
        return isinstance(term, Factorial)
    return term.operator == "^" or (term.operator == "*" and any(quantities(term.left)) and any(quantities(term.right)))


def _stated(builder: PreparedBuilder, unknowns: Sequence[Quantity]) -> Iterator[tuple[Linear, Poly]]:
    for part in builder.condition.parts[:_MOST_EQUATIONS]:
        if isinstance(part, Comparison) and part.relation == "=":
            gap = as_linear(Operation("-", part.left, part.right))
            if gap is not None and all(each in unknowns for each in gap.coefficients):
                yield gap, poly(0)


def _measures(builder: PreparedBuilder, word: Row, count_letters: bool) -> Iterator[tuple[Linear, Poly]]:
    powers = [block for block in builder.pattern if isinstance(block, Power)]
    countable = count_letters and len(powers) == len(builder.pattern) and all(each.period for each in word)
    letters = sorted({letter for block in powers for letter in block.word}) if countable else []
    for letter in [*letters, None]:
        if (linear := _occurrences(builder, letter)) is not None:
            yield linear, segments.length(word) if letter is None else segments.weight(word, {letter: 1})


def _occurrences(builder: PreparedBuilder, letter: int | None) -> Linear | None:
    """How often a letter, or any letter, stands in the pattern, where that is linear."""
    found = Linear(0, {})
    for block in builder.pattern:
        if isinstance(block, WordVariable):
            found = found.plus(Linear(0, {Count(block.name, None): 1}))
        elif times := len(block.word) if letter is None else block.word.count(letter):
            exponent = as_linear(block.exponent)
            if exponent is None:
                return None
            found = found.plus(exponent.times(times))
    return found
