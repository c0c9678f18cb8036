"""The site's readers under damaged input: a few seeded rounds each, or `CACAO_TEST_FUZZ_SECONDS` of new ones."""

import faulthandler
import os
import secrets
import signal
import sys
import time
import traceback
from itertools import count, takewhile
from random import Random

import pytest

from courses.lti import http
from tests.cacao.test_backups import data  # noqa: F401
from tests.courses.access.conftest import school  # noqa: F401
from tests.courses.access.school import undone
from tests.courses.lti.conftest import answer, learner, link, lms, lms_course, start_lms, teacher  # noqa: F401

SECONDS = float(os.environ.get("CACAO_TEST_FUZZ_SECONDS", 0))
FIRST_SEED = int(os.environ.get("CACAO_TEST_FUZZ_SEED", secrets.randbits(40) if SECONDS else 0))
# Of processor time, so that a busy machine fails nothing.
_HANG_SECONDS = 10 if SECONDS else 120


class Hang(BaseException):
    """Not an `Exception`, which a reader might catch."""


def _hang(*_arguments):
    raise Hang


def _nowhere(*_arguments):
    raise ConnectionError


@pytest.fixture
def fuzz(db, monkeypatch, request):
    """`fuzz(attempt, rounds)` gives `attempt` a seeded `Random` each round, and undoes what it stored.

    It fails with the first seed of each kind of fault. No address is resolved or called: `transport` answers instead.
    """

    def run(attempt, rounds, transport=_nowhere):
        monkeypatch.setattr(http, "resolve", _nowhere)
        monkeypatch.setattr(http, "transport", transport)
        deadline, faults = time.monotonic() + SECONDS, {}
        numbers = takewhile(lambda _: time.monotonic() < deadline, count()) if SECONDS else range(rounds)
        for number in numbers:
            if error := _fault(attempt, FIRST_SEED + number):
                story = "".join(traceback.format_exception(error, limit=-12, chain=False))
                faults.setdefault(_kind(error), f"Seed {FIRST_SEED + number}\n{_printable(story)}")
        print(f"\n{request.node.name}: {number + 1} rounds from seed {FIRST_SEED}")
        if faults:
            pytest.fail("\n\n".join(faults.values()), pytrace=False)

    previous = signal.signal(signal.SIGVTALRM, _hang)
    yield run
    signal.signal(signal.SIGVTALRM, previous)


def _fault(attempt, seed):
    signal.setitimer(signal.ITIMER_VIRTUAL, _HANG_SECONDS)
    # Native code ignores the signal.
    faulthandler.dump_traceback_later(10 * _HANG_SECONDS, exit=True, file=sys.__stderr__)
    try:
        with undone():
            attempt(Random(seed))
    except (Exception, Hang) as error:
        return error
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        faulthandler.cancel_dump_traceback_later()
    return None


def _kind(error):
    """Its type, and the last line of ours that it went through."""
    ours = [frame for frame in traceback.extract_tb(error.__traceback__) if "/lib/python" not in frame.filename]
    return type(error), ours[-1].filename, ours[-1].lineno


def _printable(story):
    return "\n".join(line[:300].encode("ascii", "backslashreplace").decode() for line in story.splitlines())
