"""Students who send answers over HTTP, and ask for the verdict as often as the page does."""

import http.client
import math
import sched
import time
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from threading import local

from benchmarks.loading.callers import Answer, Page, Program

CONNECTIONS = 32
MOST_SECONDS = 240


def _poll_times(first: Sequence[float]) -> Iterator[float]:
    """From one second on, as in waiting.js."""
    yield from first
    second = 1
    while True:
        yield second
        second += min(max(1, math.ceil((second - 1) / 4)), 10)


@dataclass
class Sending:
    """Times are seconds from the start. A wait counts from `due`, even where no connection was free by then."""

    due: float
    caller: Program | Page
    answer: Answer
    submission: int | None = None
    seen: float = float("inf")
    polls: Iterator[float] = field(init=False)

    @property
    def wait(self) -> float:
        return self.seen - self.due


class Traffic:
    def __init__(self, port: int) -> None:
        self.port = port
        self.connections = local()

    def play(self, sendings: Sequence[Sending]) -> None:
        """Stops at the last verdict, or after `MOST_SECONDS`. Raises on any error, and on any wrong verdict."""
        self.start = time.monotonic()
        finished = SimpleQueue()
        agenda, pending = sched.scheduler(self.now), len(sendings)

        def begin(sending: Sending) -> None:
            pool.submit(self._step, sending).add_done_callback(lambda step: finished.put((sending, step)))

        for sending in sendings:
            agenda.enterabs(sending.due, 0, begin, [sending])
        pool = ThreadPoolExecutor(CONNECTIONS)
        try:
            while pending and self.now() < MOST_SECONDS:
                pause = agenda.run(blocking=False)
                try:
                    sending, step = finished.get(timeout=1 if pause is None else pause)
                except Empty:
                    continue
                if step.result():
                    pending -= 1
                else:
                    agenda.enterabs(next(each for each in sending.polls if each > self.now()), 0, begin, [sending])
        finally:
            pool.shutdown(cancel_futures=True)

    def now(self) -> float:
        return time.monotonic() - self.start

    def _step(self, sending: Sending) -> bool:
        """True once the verdict has been seen."""
        if sending.submission is None:
            sending.submission, verdict = sending.caller.send(self._call, sending.answer)
            accepted = self.now()
            sending.polls = (accepted + delay for delay in _poll_times(sending.caller.first_polls))
        else:
            verdict = sending.caller.verdict(self._call, sending.submission)
        if verdict is None:
            return False
        if verdict != sending.answer.verdict:
            raise RuntimeError(f"Submission {sending.submission} should be {sending.answer.verdict}, not {verdict}.")
        sending.seen = self.now()
        return True

    def _call(
        self, method: str, path: str, headers: Mapping[str, str], body: bytes | None
    ) -> tuple[Mapping[str, str], bytes]:
        mine = self.connections
        # The server closes a connection that has been idle for two seconds.
        if time.monotonic() > getattr(mine, "usable_until", 0):
            mine.connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        mine.usable_until = time.monotonic() + 1
        mine.connection.request(method, path, body, headers)
        response = mine.connection.getresponse()
        reply = response.read()
        if response.status not in (200, 202, 204):
            raise RuntimeError(f"{method} {path} got {response.status}: {reply[:200]!r}")
        return response.headers, reply
