"""Gunicorn's configuration module. Having one also stops it from running a gunicorn.conf.py in the current folder."""

import gc
import time
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

from courses.pipeline import arrival


class TimedWorker(ThreadWorker):  # type: ignore[misc]
    """Notes how long each request waits for a thread."""

    def enqueue_req(self, conn: Any) -> None:
        conn.queued_at = time.monotonic()
        super().enqueue_req(conn)

    def handle(self, conn: Any) -> Any:
        arrival.seconds_queued.set(time.monotonic() - conn.queued_at)
        return super().handle(conn)


worker_class = "cacao.web_hooks.TimedWorker"


def pre_fork(_server: object, _worker: object) -> None:
    """Keep the application's pages shared, as `cacao.celery.share_memory` does."""
    gc.freeze()
