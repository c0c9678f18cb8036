import logging
from io import StringIO

import pytest

from courses import access
from tests.factories import client_for


@pytest.fixture
def log(monkeypatch):
    """What the site's own handler writes."""
    (handler,) = (each for each in logging.root.handlers if each.name == "stderr")
    monkeypatch.setattr(handler, "stream", StringIO())
    return handler.stream


def test_a_refused_request_is_one_line(student, log):
    client = client_for(student.user)
    assert client.get(f"/courses/{student.course.slug}/gradebook/").status_code == 403
    assert client.get("/", headers={"Host": "elsewhere.test"}).status_code == 400
    forbidden, unknown_host = log.getvalue().splitlines()
    assert "Permission denied" in forbidden
    assert "elsewhere.test" in unknown_host


def test_a_bug_keeps_its_traceback(student, log, monkeypatch):
    monkeypatch.setattr(access, "as_member", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        client_for(student.user).get(student.course.get_absolute_url())
    assert "Traceback" in log.getvalue()
