"""When an answer arrived. The time that a request waits for a free thread is the server's, and makes nobody late.

The time that it takes to be sent is the student's: otherwise they could begin it on time, and end it at leisure.
"""

from contextvars import ContextVar
from datetime import datetime, timedelta

from django.utils import timezone

# Without a limit, someone who jammed the threads could write their answer while their request waits.
_MOST_SECONDS = 30

# The web server sets it for each request.
seconds_queued = ContextVar("seconds_queued", default=0.0)


def moment() -> datetime:
    return timezone.now() - timedelta(seconds=min(seconds_queued.get(), _MOST_SECONDS))
