"""Formulas, as SMT-LIB text. No text that a user wrote is ever part of one."""

from collections.abc import Iterable

from grader.languages.arithmetic import RELATIONS
from grader.proofs.polynomials import Poly, poly

Formula = str
TRUE, FALSE = "true", "false"
_CHARACTERS_A_STEP = 8


def steps_to_copy(formula: Formula) -> int:
    """Text is copied and parsed far faster than a step, so its length is charged only to keep it in bounds."""
    return len(formula) // _CHARACTERS_A_STEP


def all_of(*parts: Formula) -> Formula:
    return _join("and", parts, TRUE, FALSE)


def any_of(*parts: Formula) -> Formula:
    return _join("or", parts, FALSE, TRUE)


def negate(formula: Formula) -> Formula:
    return {TRUE: FALSE, FALSE: TRUE}.get(formula) or f"(not {formula})"


def implies(premise: Formula, conclusion: Formula) -> Formula:
    return any_of(negate(premise), conclusion)


def having(truth: bool, formula: Formula) -> Formula:
    return formula if truth else negate(formula)


def compare(left: Poly | int, relation: str, right: Poly | int) -> Formula:
    gap = poly(left) - right
    if gap.constant is not None:
        return TRUE if RELATIONS[relation](gap.constant, 0) else FALSE
    scale = gap.denominator
    return f"({'distinct' if relation == '!=' else relation} {(gap if scale == 1 else gap * scale).text} 0)"


def natural(value: Poly) -> tuple[Poly, Formula]:
    """The value rounded down, and that it is one of 0, 1, 2, … without rounding."""
    scale = value.denominator
    scaled = value * scale
    return scaled.div(scale), all_of(compare(scaled.mod(scale), "=", 0), compare(scaled, ">=", 0))


def _join(operator: str, parts: Iterable[Formula], neutral: Formula, decisive: Formula) -> Formula:
    kept = [part for part in dict.fromkeys(parts) if part != neutral]
    if decisive in kept:
        return decisive
    return f"({operator} {' '.join(kept)})" if len(kept) > 1 else kept[0] if kept else neutral
