"""From a language in the authors' notation to a machine."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from grader.automata.emptiness import constant
from grader.automata.machines import Machine
from grader.automata.minimize import minimize
from grader.automata.product import intersect
from grader.budget import Budget
from grader.errors import ReadError
from grader.expressions.positions import position_nfa
from grader.expressions.tree import (
    Compiled,
    Complement,
    Concat,
    Expression,
    Intersection,
    Repeat,
    Union,
    concat,
    fold,
    union,
)
from grader.languages.arithmetic import Linear, as_linear
from grader.languages.cases import Among, Case, CaseSplitter, NotCompilable
from grader.languages.periodic import EVERY, Periodic, only
from grader.languages.syntax import (
    And,
    Builder,
    Comparison,
    Condition,
    Count,
    Operation,
    Power,
    Quantity,
    Variable,
    WordVariable,
    exponents,
    variables,
)
from grader.messages import _, verbatim


def compile_language(language: Expression, letters: int, budget: Budget) -> Machine:
    """Raises `NotCompilable` where a set-builder is beyond this compiler."""

    def machine(node: Expression) -> Machine:
        return node.machine if isinstance(node, Compiled) else position_nfa(node, letters, budget)

    def combine(node: Expression, parts: list[Expression]) -> Expression:
        match node:
            case Complement():
                return Compiled(minimize(machine(parts[0]), budget).complement())
            case Intersection():
                return Compiled(_intersect_all([machine(part) for part in parts], budget))
            case Builder():
                return _compile_builder(node, letters, budget)
            case Concat() | Union():
                return replace(node, parts=tuple(parts))
            case Repeat():
                return replace(node, inner=parts[0])
        return node

    return machine(fold(language, combine))


def _intersect_all(machines: Sequence[Machine], budget: Budget) -> Machine:
    return reduce(lambda left, right: intersect(left, right, budget), machines)


def _compile_builder(builder: Builder, letters: int, budget: Budget) -> Expression:
    try:
        return _BuilderCompiler(builder, letters, budget).compile()
    except NotCompilable as error:
        problem = _("No automaton can be built from {builder}: {reason}.", builder=builder.text, reason=error.message)
        raise NotCompilable(problem) from None
    except ReadError as error:
        raise error.inside(verbatim(builder.text)) from None


class _BuilderCompiler:
    """In each case of the condition the blocks are independent, so the language is their concatenation."""

    def __init__(self, builder: Builder, letters: int, budget: Budget) -> None:
        self.builder, self.letters, self.budget = builder, letters, budget
        self.numbers = [name for term in exponents(builder.pattern) for name in dict.fromkeys(variables(term))]
        words = [block.name for block in builder.pattern if isinstance(block, WordVariable)]
        for names in (self.numbers, words):
            if twice := next((name for name in names if names.count(name) > 1), None):
                raise NotCompilable(_("{name} is used twice in the pattern", name=twice))
        self.definitions: list[tuple[Quantity, Linear]] = []

    def compile(self) -> Expression:
        condition = And(tuple(part for part in self.builder.condition.parts if not self._defines(part)))
        splitter = CaseSplitter(lambda language: compile_language(language, self.letters, self.budget), self.budget)
        cases = [self._case(case) for case in splitter.split(condition)]
        return union([case for case in cases if case is not None])

    def _defines(self, condition: Condition) -> bool:
        """Take note of an equation such as n = 2k + 1, whose other variables are in no block and no other such."""
        if not isinstance(condition, Comparison) or condition.relation != "=":
            return False
        gap = as_linear(Operation("-", condition.left, condition.right))
        if gap is None or len(gap.coefficients) < 2:
            return False
        taken = {each for _, value in self.definitions for each in value.coefficients}
        shown = [each for each in gap.coefficients if not isinstance(each, Variable) or each.name in self.numbers]
        if len(shown) != 1 or abs(gap.coefficients[shown[0]]) != 1 or taken & gap.coefficients.keys():
            return False
        self.definitions.append((shown[0], gap.times(-gap.coefficients[shown[0]]).plus(Linear(0, {shown[0]: 1}))))
        return True

    def _case(self, case: Case) -> Expression | None:
        values: dict[Quantity, Periodic] = {}
        languages: dict[str, list[Machine]] = {}
        for each in case:
            if isinstance(each, Among):
                values[each.quantity] = values.get(each.quantity, EVERY).meet(each.values, self.budget)
            else:
                languages.setdefault(each.word, []).append(each.language)
        for quantity, value in self.definitions:
            values[quantity] = values.get(quantity, EVERY).meet(self._image(value, values), self.budget)
        if not all(allowed.mask for allowed in values.values()):
            return None
        for quantity, allowed in values.items():
            if isinstance(quantity, Count):
                counter = allowed.counter(self.letters, quantity.letter, self.budget)
                languages.setdefault(quantity.word, []).append(counter)
        return concat(
            [
                Compiled(self._power(block, values) if isinstance(block, Power) else self._word(block, languages))
                for block in self.builder.pattern
            ]
        )

    def _image(self, value: Linear, values: dict[Quantity, Periodic]) -> Periodic:
        """The values, not negative, that a linear term takes."""
        added, removed = only(max(0, value.constant)), only(max(0, -value.constant))
        for quantity, coefficient in value.coefficients.items():
            multiples = values.get(quantity, EVERY).times(abs(coefficient), self.budget)
            if coefficient > 0:
                added = added.plus(multiples, self.budget)
            else:
                removed = removed.plus(multiples, self.budget)
        return added.minus(removed, self.budget)

    def _power(self, block: Power, values: dict[Quantity, Periodic]) -> Machine:
        exponent = as_linear(block.exponent)
        if exponent is None:
            raise NotCompilable(_("an exponent is not linear"))
        if any(isinstance(quantity, Count) for quantity in exponent.coefficients):
            raise NotCompilable(_("an exponent depends on another block"))
        return self._image(exponent, values).powers(block.word, self.letters, self.budget)

    def _word(self, block: WordVariable, languages: dict[str, list[Machine]]) -> Machine:
        machine = _intersect_all(languages.get(block.name) or [constant(self.letters, True)], self.budget)
        return machine.as_nfa(self.budget).mirror(self.budget) if block.reversed else machine
