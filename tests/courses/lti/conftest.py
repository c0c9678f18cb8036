"""Fixtures for the LTI tests. A test that takes `lms` runs against both Moodle and Canvas, unless it is marked."""

from datetime import timedelta

import pytest
from cryptography.hazmat.primitives import serialization
from django.utils import timezone

from courses.models.lti import ToolKey
from courses.pipeline.submitting import submit
from tests.courses.lti import steps
from tests.courses.lti.lms.modes import Canvas, Moodle
from tests.courses.lti.lms.records import Course, rsa_key
from tests.factories import grade_pending

moodle_only = pytest.mark.parametrize("mode", [Moodle])
canvas_only = pytest.mark.parametrize("mode", [Canvas])


def pem(name):
    formats = (serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return rsa_key(name).private_bytes(*formats).decode()


@pytest.fixture(params=[Moodle, Canvas])
def mode(request):
    return request.param


@pytest.fixture
def start_lms(db, settings):
    """Starts a loopback platform that does not know the site yet."""
    settings.LTI_ALLOW_PRIVATE = True
    ToolKey.objects.create(private_pem=pem("tool"))
    started = []

    def start(mode):
        started.append(mode())
        return started[-1]

    yield start
    for each in started:
        each.close()


@pytest.fixture
def lms(start_lms, mode):
    """A registered platform, whose row is `lms.row`."""
    started = start_lms(mode)
    started.row = steps.connect(started)
    return started


@pytest.fixture
def lms_course():
    return Course()


@pytest.fixture
def teacher(lms_course):
    return lms_course.enrol("teacher", given_name="Stephen", family_name="Kleene", email="kleene@example.org")


@pytest.fixture
def learner(lms_course):
    return lms_course.enrol("student")


@pytest.fixture
def visitor(lms):
    return steps.Browser(lms)


@pytest.fixture
def link(lms, teacher, lms_course):
    """A graded activity for the library's DFA for A*cacao."""
    return steps.Browser(lms).pick(teacher, lms_course, "library:ends-in-cacao")[0]


@pytest.fixture
def wait(monkeypatch):
    """`wait(seconds)` moves on the clock of the site and of the platform's gradebook."""
    real_now, skipped = timezone.now, []
    monkeypatch.setattr(timezone, "now", lambda: real_now() + timedelta(seconds=sum(skipped)))
    return skipped.append


@pytest.fixture
def answer(lms, link):
    """`answer(person, text)` launches `link`, and gives the graded submission."""

    def send(person, text):
        steps.Browser(lms).launch(person, link)
        submission = submit(steps.enrolment(person), "ends-in-cacao", text)
        grade_pending()
        submission.refresh_from_db()
        return submission

    return send
