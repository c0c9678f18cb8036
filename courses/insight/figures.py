"""How a class fares on its exercises, in a constant number of queries."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter
from statistics import median
from typing import Any

from django.db.models import QuerySet
from django.db.models.functions import Coalesce

from courses.models import Course, Enrolment, Exercise, Role, Submission


@dataclass(frozen=True)
class Figures:
    """Students by their number of attempts: up to the first right answer in `solved`, and in all in `unsolved`."""

    exercise: Exercise
    students: int
    solved: Counter[int] = field(default_factory=Counter)
    unsolved: Counter[int] = field(default_factory=Counter)

    @property
    def solvers(self) -> int:
        return self.solved.total()

    @property
    def tried(self) -> int:
        return self.solvers + self.unsolved.total()

    @property
    def median_attempts(self) -> float | None:
        """Among those who solved it."""
        return median(self.solved.elements()) if self.solved else None


def attempts() -> QuerySet[Any]:
    """The answers that have a score, as `counted`: staff's where they gave one, or else the grader's."""
    return Submission.objects.annotate(counted=Coalesce("reviewed_score", "score")).filter(counted__isnull=False)


def student_ids(course: Course) -> QuerySet[Enrolment, int]:
    return course.enrolments.filter(role=Role.STUDENT).values_list("user", flat=True)


def figures_for(course: Course, exercises: Sequence[Exercise]) -> list[Figures]:
    students = set(student_ids(course))
    figures = {exercise.pk: Figures(exercise, len(students)) for exercise in exercises}
    ordered = attempts().filter(exercise__in=list(figures)).order_by("exercise_id", "user_id", "received_at")
    rows = ordered.values_list("exercise_id", "user_id", "counted")
    for (exercise, user), own in groupby(rows, itemgetter(0, 1)):
        if user in students:
            _tally(figures[exercise], map(itemgetter(2), own))
    return list(figures.values())


def _tally(figures: Figures, scores: Iterable[float]) -> None:
    used = 0
    for used, score in enumerate(scores, 1):
        if score == 1:
            figures.solved[used] += 1
            return
    figures.unsolved[used] += 1
