"""Where a student stands in a course, in a constant number of queries."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.db.models import Count, F, Max, Q

from courses import access
from courses.models import Assignment, Enrolment, Exercise, Verdict


@dataclass(frozen=True)
class Standing:
    """`used` counts attempts as `courses.submitting` does."""

    exercise: Exercise
    is_limited: bool
    sent: int = 0
    used: int = 0
    correct: int = 0
    proved: int = 0
    best: float | None = None
    best_in_time: float | None = None

    @property
    def attempts_left(self) -> int | None:
        sheet = self.exercise.assignment
        if not self.is_limited or sheet is None or sheet.max_attempts is None:
            return None
        return max(0, sheet.max_attempts - self.used)

    @property
    def is_late(self) -> bool:
        """The best score came after the due date."""
        return (self.best or 0) > (self.best_in_time or 0)


@dataclass(frozen=True)
class Sheet:
    """`assignment` is None for the exercises that are on no sheet."""

    assignment: Assignment | None
    standings: list[Standing]

    @property
    def solved(self) -> int:
        return sum(1 for standing in self.standings if standing.correct)


def sheets(enrolment: Enrolment) -> list[Sheet]:
    correct = Q(verdict=Verdict.CORRECT)
    in_time = Q(exercise__assignment__due_at=None) | Q(received_at__lte=F("exercise__assignment__due_at"))
    answers = enrolment.user.submissions.filter(exercise__course=enrolment.course)
    rows = answers.values("exercise_id").annotate(
        sent=Count("pk"),
        used=Count("pk", filter=~Q(verdict__in=[Verdict.INVALID, Verdict.UNDECIDED])),
        correct=Count("pk", filter=correct),
        proved=Count("pk", filter=correct & Q(certainty="proved")),
        best=Max("score"),
        best_in_time=Max("score", filter=in_time),
    )
    figures: dict[Any, Any] = {row.pop("exercise_id"): row for row in map(dict, rows)}
    exercises = sorted(access.visible_exercises(enrolment), key=_sheet_order)
    standings = [Standing(each, not enrolment.is_staff, **figures.get(each.pk, {})) for each in exercises]
    return [Sheet(sheet, list(group)) for sheet, group in groupby(standings, lambda each: each.exercise.assignment)]


def _sheet_order(exercise: Exercise) -> tuple[int, int]:
    """Exercises that are on no sheet come first."""
    return (exercise.assignment.position, exercise.assignment.pk) if exercise.assignment else (-1, 0)
