"""Telling a long grading from a dead one: the process that has an answer keeps saying so to the broker.

Where the broker forgets it, the answer is only graded again, and the first claim can no longer store a result.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from threading import Event, Thread

import redis

from courses.models import Submission
from courses.pipeline import broker

LENGTH = timedelta(seconds=5)
_RENEW_SECONDS = 1.0


@contextmanager
def held(submission: Submission) -> Iterator[None]:
    """Most answers are graded before the first renewal."""
    finished = Event()
    Thread(target=_renew, args=(_key(submission), finished), daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def is_renewed(submission: Submission) -> bool:
    """Raises `redis.RedisError`."""
    return bool(broker.client().exists(_key(submission)))


def _renew(key: str, finished: Event) -> None:
    while not finished.wait(_RENEW_SECONDS):
        with suppress(redis.RedisError, MemoryError):
            broker.client().set(key, "", ex=LENGTH)


def _key(submission: Submission) -> str:
    return f"cacao:lease:{submission.pk}:{submission.tries}"
