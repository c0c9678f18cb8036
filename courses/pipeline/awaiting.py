"""Holding a request for the moment that its verdict is likely to take.

Asking again costs a whole request, and students who wait ask most just when the server is short of time.
"""

import time
from datetime import timedelta
from threading import BoundedSemaphore

from django.utils import timezone

from courses.models import Submission
from courses.outages import OUTAGE
from courses.pipeline import broker
from courses.prepared import Prepared

# Of a web process's threads. The others stay free to take answers.
MOST_WAITING = 6
_WHILE_YOUNGER_THAN = timedelta(seconds=1)
_PAUSES = (0.015, 0.015, 0.02, 0.025, 0.035, 0.05, 0.07, 0.1, 0.17)

_places = BoundedSemaphore(MOST_WAITING)
_verdict = Prepared(lambda pk: Submission.objects.filter(pk=pk).values_list("verdict", flat=True))


def gets_its_verdict(submission: Submission) -> bool:
    """Whether an answer that was just sent gets its first verdict within half a second. Read it again if so."""
    if submission.verdict or submission.received_at < timezone.now() - _WHILE_YOUNGER_THAN or broker.has_just_failed():
        return False
    if not _places.acquire(blocking=False):
        return False
    try:
        for pause in _PAUSES:
            time.sleep(pause)
            if _verdict.first(submission.pk):
                return True
        return False
    except OUTAGE:
        return False
    finally:
        _places.release()
