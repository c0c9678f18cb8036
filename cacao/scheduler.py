"""The periodic work. All of it can be repeated, so any number of schedulers may run."""

import logging
import os
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread
from typing import Any

import redis
from celery import beat
from django.db import close_old_connections

from cacao.celery import app
from courses.outages import OUTAGE
from courses.pipeline import broker, grading, presence

logger = logging.getLogger(__name__)

_ROUND_SECONDS = 1


class _Timetable(beat.Scheduler):
    """Celery's periodic tasks, sent on the pool's connections: its own would not survive the broker's death."""

    producer: Any = None


@contextmanager
def running() -> Iterator[None]:
    """Run the scheduler in a thread. A round that is stuck on the database is not waited for."""
    stopping = Event()
    thread = Thread(target=_run, args=(stopping,), name="scheduler", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join(_ROUND_SECONDS)


def _run(stopping: Event) -> None:
    process = presence.Process(f"scheduler-{os.getpid()}@{socket.gethostname()}", queues=[], slots=1)
    service = beat.Service(app, scheduler_cls=_Timetable)
    trouble = ""
    while not stopping.is_set():
        presence.announce(process)
        previous, trouble = trouble, _round(service.scheduler.tick)
        if trouble and not previous:
            logger.warning("Answers are held up: %s", trouble)
        elif previous and not trouble:
            logger.warning("Answers are no longer held up.")
        stopping.wait(_ROUND_SECONDS)
    presence.withdraw(process)


def _round(send_next_task: Callable[[], float]) -> str:
    """Gives what is down, if anything. The sweep is no task, as it must not depend on the workers that it watches."""
    if not broker.is_up():
        return "the broker does not answer"
    try:
        while send_next_task() <= 0:
            pass
        close_old_connections()
        grading.sweep()
        if broker.has_backlog() and not presence.has_grader(presence.alive()):
            return "no worker takes them"
    except (*OUTAGE, redis.RedisError) as error:
        return str(error)
    except Exception:
        logger.exception("The scheduler's round failed.")
    return ""
