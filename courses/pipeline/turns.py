"""Fairness: each student has one answer graded at a time, and then goes to the back of the queue.

However many answers someone sends, and however costly, they hold one grading process at most. Regrades give way.
"""

import time
from collections.abc import Callable
from datetime import timedelta

from django.db.models import Min, QuerySet
from django.utils import timezone

from courses.models import Status, Submission
from courses.pipeline import broker
from courses.prepared import Prepared

_BUSY_FOR = timedelta(seconds=1)
_GIVE_WAY_SECONDS = 0.5

_author_and_verdict = Prepared(lambda pk: Submission.objects.filter(pk=pk).values_list("user", "verdict"))
_next_of = Prepared(
    lambda user: Submission.objects.filter(user=user, verdict="").order_by("id").values_list("pk", flat=True)[:1]
)
_last_received = Prepared(lambda: Submission.objects.order_by("-id").values_list("received_at", flat=True)[:1])


def first_in_line() -> QuerySet[Submission]:
    """Each student's oldest answer that has never had a verdict. A regrade's answers have had one."""
    unanswered = Submission.objects.filter(status__in=[Status.QUEUED, Status.RUNNING], verdict="")
    return Submission.objects.filter(pk__in=unanswered.values("user").annotate(first=Min("pk")).values("first"))


def take(submission_id: int, grade: Callable[[int], None]) -> None:
    """Grade an answer if it is its turn. If not, it is sent again when the one before it has its verdict."""
    found = _author_and_verdict.first(submission_id)
    if found is None:
        return
    user_id, verdict = found
    if verdict:
        _give_way()
        grade(submission_id)
    elif _next_of.first(user_id) == submission_id:
        grade(submission_id)
        pass_on(user_id, after=submission_id)


def pass_on(user_id: int, after: int) -> None:
    """Call it once a result is committed: an answer that was turned away before then is seen here."""
    following = _next_of.first(user_id)
    # Where another worker has the first one, that worker passes the turn on.
    if following is not None and following != after:
        broker.enqueue(following, broker.Queue.ANSWERS)


def _give_way() -> None:
    """A regrade has its own processes, but shares the cores, and on SQLite the one right to write."""
    last = _last_received.first()
    if last and last > timezone.now() - _BUSY_FOR:
        time.sleep(_GIVE_WAY_SECONDS)
