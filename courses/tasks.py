"""Celery's tasks. They take ids, and leave the work to plain functions."""

from collections.abc import Sequence
from typing import Any

from celery import shared_task, signals
from celery.exceptions import SoftTimeLimitExceeded, TimeLimitExceeded
from django.conf import settings
from django.db import connections

from courses import grading
from courses.models import Status, Submission


@shared_task(soft_time_limit=settings.GRADING_SECONDS, time_limit=settings.GRADING_SECONDS + grading.GRACE_SECONDS)
def grade(submission_id: int) -> None:
    grading.grade(submission_id)


@shared_task(time_limit=60)
def sweep() -> None:
    grading.sweep()


@signals.task_failure.connect
def recover(sender: Any, exception: BaseException, args: Sequence[Any], **_: object) -> None:
    """Spare the student the wait for the sweep. When the grading process was killed, this runs in its parent."""
    if sender.name != grade.name:
        return
    try:
        submission = Submission.objects.filter(pk=args[0], status=Status.RUNNING).defer("content").first()
        if submission and isinstance(exception, TimeLimitExceeded | SoftTimeLimitExceeded):
            grading.store_result(submission, grading.failure("time-limit"))
        elif submission:
            grading.retry(submission)
    finally:
        # The parent is about to fork a replacement, which must not inherit a connection.
        connections.close_all()
