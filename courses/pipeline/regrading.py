"""Grading answers again, on an exercise's current version.

A regrade only puts answers back in the queue, with their results: `grading` claims, retries and sweeps them
like any other, and calls `store` with the outcome.
"""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from courses.assessment.grades import grade_of
from courses.assessment.marking import students_answers, take_turn
from courses.models import Course, Exercise, Status, Submission, User
from courses.models.grades import Action, GradeRecord, Regrade
from courses.pipeline import broker

# The sweep sends the others, a batch each time that the queue runs dry.
_SENT_AT_ONCE = 200
# An answer to a common problem cannot be graded on a version that gives each student another.
_REGRADABLE = Q(instance__isnull=False) | Q(exercise__current_version__personal=False)
# Neither given nor regraded on the current version. Versions only go forward.
_CURRENT = F("exercise__current_version")
_OUTDATED = Q(version__lt=_CURRENT) & (Q(regrade=None) | Q(regrade__version__lt=_CURRENT))


def regradable(exercise: Exercise) -> QuerySet[Submission]:
    return students_answers(exercise.course).filter(_REGRADABLE, exercise=exercise)


def outdated(exercise: Exercise) -> QuerySet[Submission]:
    return regradable(exercise).filter(_OUTDATED)


def awaiting(course: Course) -> set[int]:
    """The ids of the exercises that have outdated answers."""
    answers = students_answers(course).filter(_REGRADABLE, _OUTDATED)
    return set(answers.order_by().values_list("exercise", flat=True).distinct())


def latest(exercise: Exercise) -> Regrade | None:
    return Regrade.objects.filter(version__exercise=exercise).select_related("version", "author").order_by("id").last()


@transaction.atomic
def start(exercise: Exercise, author: User, *, everything: bool = False) -> Regrade | None:
    """Regrade the outdated answers, or `everything`. None where there is nothing to do."""
    # Of two clicks, the second waits here, and then finds nothing outdated.
    exercise = Exercise.objects.select_for_update(no_key=True).get(pk=exercise.pk)
    answers = regradable(exercise) if everything else outdated(exercise)
    if not answers.exists():
        return None
    regrade = Regrade.objects.create(version=exercise.version, author=author)
    # Clearing `started_at` takes its claim from a worker that is still on the old version.
    answers.update(regrade=regrade, status=Status.QUEUED, tries=0, started_at=None, enqueued_at=timezone.now())
    first = list(regrade.submissions.order_by("verdict", "id").values_list("pk", "verdict")[:_SENT_AT_ONCE])

    def send() -> None:
        for submission_id, verdict in first:
            broker.enqueue(submission_id, broker.Queue.REGRADES if verdict else broker.Queue.ANSWERS)

    transaction.on_commit(send)
    return regrade


def store(submission: Submission, claimed: QuerySet[Submission], values: Mapping[str, Any]) -> dict[str, Any] | None:
    """Write a regrade's outcome, inside the caller's transaction. Gives what was written; None if the claim lapsed."""
    take_turn(submission.user_id)
    # Read again, since staff may have reviewed the answer meanwhile.
    old = claimed.select_for_update().defer("content").first()
    if old is None:
        return None
    exercise, written = submission.exercise, _replacing(old, values)
    before = grade_of(old.user_id, exercise).points
    claimed.update(**written)
    after = grade_of(old.user_id, exercise).points
    if before != after and submission.regrade:
        # One line for the student, however many of their answers move the grade on the way.
        known = {"course": exercise.course, "author_id": submission.regrade.author_id, "action": Action.REGRADE}
        record, _created = GradeRecord.objects.update_or_create(
            regrade=submission.regrade,
            student_id=old.user_id,
            defaults={"after": after},
            create_defaults=known | {"subject": exercise.title, "exercise": exercise, "before": before, "after": after},
        )
        if record.before == record.after:
            record.delete()
    return written


def _replacing(old: Submission, values: Mapping[str, Any]) -> dict[str, Any]:
    if values["score"] is None and old.counted_score is not None:
        return {"status": Status.DONE, "set_aside_result": values["result"], "reviewed_at": None}
    written = {**values, "set_aside_result": None}
    if values["certainty"] == "proved":
        return written | {"reviewed_at": None, "reviewed_score": None, "review_comment": ""}
    is_same = (old.verdict, old.certainty) == (values["verdict"], values["certainty"])
    # Staff's score stands, but if they gave one they are asked whether it still should.
    return written if is_same and old.reviewed_score is None else written | {"reviewed_at": None}
