"""What staff do to one student's grade. Each change is recorded and announced in its own transaction."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from courses.grades import grade_of
from courses.models import Course, Exercise, Role, Submission, User
from courses.models.grades import Action, GradeRecord, Override, announce
from courses.models.submissions import AWAITS_REVIEW


def set_override(author: User, student: User, exercise: Exercise, points: Decimal, comment: str = "") -> None:
    with _recorded(Action.OVERRIDE, author, student, exercise, comment):
        values = {"points": points, "out_of": exercise.points, "comment": comment}
        Override.objects.update_or_create(user=student, exercise=exercise, defaults=values)


def remove_override(author: User, student: User, exercise: Exercise) -> None:
    override = exercise.overrides.filter(user=student)
    if override.exists():
        with _recorded(Action.OVERRIDE_REMOVED, author, student, exercise):
            override.delete()


def students_answers(course: Course) -> QuerySet[Submission]:
    students = course.enrolments.filter(role=Role.STUDENT).values("user")
    return Submission.objects.filter(exercise__course=course, user__in=students)


def to_review(course: Course) -> QuerySet[Submission]:
    """The answers that the grader could not settle, oldest first."""
    return students_answers(course).filter(AWAITS_REVIEW).order_by("received_at", "id")


def settle(author: User, submission: Submission, score: float | None, comment: str = "") -> None:
    """Take an answer off the queue. A `score`, from 0 to 1, replaces the grader's; None leaves the grader's."""
    with _recorded(Action.REVIEW, author, submission.user, submission.exercise, comment):
        settled = Submission.objects.filter(pk=submission.pk)
        settled.update(reviewed_at=timezone.now(), reviewed_score=score, review_comment=comment)


def take_turn(user_id: int) -> None:
    """Make the other transactions on this user's answers and grades wait until this one ends."""
    # On SQLite, every transaction already waits for the others.
    if connection.features.has_select_for_update:
        User.objects.select_for_update(no_key=True).values_list("pk").get(pk=user_id)


@contextmanager
def _recorded(action: Action, author: User, student: User, exercise: Exercise, comment: str = "") -> Iterator[None]:
    with transaction.atomic():
        take_turn(student.pk)
        before = grade_of(student.pk, exercise).points
        yield
        GradeRecord.objects.create(
            course=exercise.course,
            author=author,
            student=student,
            action=action,
            subject=exercise.title,
            exercise=exercise,
            before=before,
            after=grade_of(student.pk, exercise).points,
            comment=comment,
        )
        announce(exercise.course, student.pk)
