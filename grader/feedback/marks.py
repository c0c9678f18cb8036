"""Marking work that goes step by step."""

from collections.abc import Iterable

from grader.feedback.result import Counterexample, Finding, Result, correct, finding, incorrect
from grader.messages import ngettext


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

    def result(self, counterexamples: Iterable[Counterexample] = (), notes: Iterable[Finding] = ()) -> Result:
        if not self.faults:
            return correct(notes)
        findings = self.faults[:1]
        if others := len(self.faults) - 1:
            message = ngettext("{count} later step is wrong too.", "{count} later steps are wrong too.", others)
            findings.append(finding("more-wrong-steps", message))
        return incorrect(self.earned / self.possible if self.possible else 0, [*findings, *notes], counterexamples)
