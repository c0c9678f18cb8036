"""Marking work that goes step by step."""

from collections.abc import Iterable

from grader.feedback.result import Counterexample, Finding, Result, correct, finding, incorrect
from grader.messages import Message, _, ngettext

_STEPS_SHARE = 0.5
_FOLLOWED_FROM = 0.5


def wrong(message: Message, field: str | None = None, **data: object) -> Finding:
    """A wrong step, in the `field` of the answer. Without one, it is in what the student built."""
    return finding("wrong-construction", message, **({"field": field} if field else {}), **data)


def advised(problem: Message, advice: Message) -> Message:
    return _("{problem} {advice}", problem=problem, advice=advice)


class Marks:
    """Credit for each right step, and the first wrong one named: naming them all would give the rest away.

    So that a slip is charged once, a kind counts a step as right when it follows from the student's own earlier steps.
    """

    def __init__(self) -> None:
        self.earned = self.possible = 0.0
        self.faults: list[Finding] = []

    def step(self, fault: Finding | None, weight: float = 1) -> None:
        """Mark one step, which is right where there is no fault."""
        self.possible += weight
        if fault is None:
            self.earned += weight
        else:
            self.faults.append(fault)

    @property
    def credit(self) -> float:
        """From 0 to 1."""
        if not self.faults:
            return 1
        return self.earned / self.possible if self.possible else 0

    @property
    def may_follow(self) -> bool:
        """Whether later work is also held to these wrong steps. Blank ones must not make the rest free."""
        return bool(self.faults) and self.credit >= _FOLLOWED_FROM

    def out_of(self, steps: float) -> "Marks":
        """Work that a slip cut short is not charged for the steps it never met, but does not earn them either."""
        self.possible = max(self.possible, steps)
        return self

    def above(self, free: float) -> "Marks":
        """Count only what goes beyond the `free` share of the credit, which takes no work."""
        if free < 1:
            self.earned, self.possible = max(0, self.credit - free), 1 - free
        return self

    def include(self, part: "Marks", weight: float) -> None:
        """Add a part of the work that was marked by itself."""
        self.earned += weight * part.credit
        self.possible += weight
        self.faults += part.faults

    def result(self, counterexamples: Iterable[Counterexample] = (), notes: Iterable[Finding] = ()) -> Result:
        if not self.faults:
            return correct(notes)
        findings = self.faults[:1]
        if others := len(self.faults) - 1:
            message = ngettext("{count} later step is wrong too.", "{count} later steps are wrong too.", others)
            findings.append(finding("more-wrong-steps", message))
        return incorrect(self.credit, [*findings, *notes], counterexamples)


def marked(faults: Iterable[Finding], credit: float = 0) -> Marks:
    """Marks for work that is judged as a whole: `credit` is what it keeps if there are faults."""
    marks = Marks()
    marks.earned, marks.possible, marks.faults = credit, 1, list(faults)
    return marks


def with_steps(steps: Marks, built: Marks) -> Marks:
    """The marks for the steps of a construction and for what it builds, put together."""
    marks = Marks()
    marks.include(steps, _STEPS_SHARE)
    marks.include(built, 1 - _STEPS_SHARE)
    return marks


def best(readings: Iterable[Marks]) -> Marks:
    """The marks under the convention that the work fits best."""
    return min(readings, key=lambda marks: (len(marks.faults), -marks.credit))
