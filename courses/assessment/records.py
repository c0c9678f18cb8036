"""Reading what grades are worked out from: overrides, extensions and scored answers."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast

from courses.models import Course, Enrolment, Exercise, Role, Submission
from courses.models.grades import Override
from courses.models.terms import Extension
from courses.prepared import Prepared


def read_records(
    course: Course, user_ids: Sequence[int] | None, exercises: Sequence[Exercise]
) -> tuple[Iterable[Override], Iterable[Extension], Iterable[Any]]:
    """Those of the course's students: all of them, or the ones listed."""
    if user_ids is not None and len(user_ids) == len(exercises) == 1:
        student, exercise = (course.pk, user_ids[0]), exercises[0].pk
        return _own_overrides(*student, exercise), _own_extensions(*student), _own_scores(*student, exercise)
    theirs = _of_students(course.pk) if user_ids is None else _of_students(course.pk, user__in=user_ids)
    wanted = theirs & Q(exercise__in=exercises)
    return Override.objects.filter(wanted), _extensions(theirs, course.pk), _scores(wanted)


def scored_answers() -> QuerySet[Submission]:
    """An invalid or undecided answer has no score, unless staff have given it one."""
    return Submission.objects.filter(Q(score__isnull=False) | Q(reviewed_score__isnull=False))


def _of_students(course_id: int, **among: object) -> Q:
    return Q(user__in=Enrolment.objects.filter(course=course_id, role=Role.STUDENT, **among).values("user"))


def _extensions(theirs: Q, course_id: int) -> QuerySet[Extension]:
    return Extension.objects.filter(theirs, sheet__course=course_id).select_related("sheet")


def _scores(wanted: Q) -> QuerySet[Submission, Any]:
    # Django's conversion of times would take a third of a large gradebook's time. The text is in UTC.
    received = Cast("received_at", TextField())
    columns = ("exercise_id", "user_id", received, "id", "score", "reviewed_score", "certainty")
    return scored_answers().filter(wanted).order_by("exercise_id", "user_id").values_list(*columns)


def _one_grade(course_id: int, user_id: int, exercise_id: int) -> Q:
    return _of_students(course_id, user=user_id) & Q(exercise=exercise_id)


# A student's page shows one grade after each answer, and a regrade reads it twice.
_own_overrides = Prepared(lambda *grade: Override.objects.filter(_one_grade(*grade)))
_own_extensions = Prepared(lambda course, user: _extensions(_of_students(course, user=user), course))
_own_scores = Prepared(lambda *grade: _scores(_one_grade(*grade)))
