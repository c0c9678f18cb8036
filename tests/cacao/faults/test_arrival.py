"""Whose time counts, between a real web server and a student."""

import json
import time
from contextlib import ExitStack, closing
from datetime import datetime
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from django.utils import timezone

from cacao.services import WEB_THREADS
from tests.factories import RIGHT
from tests.processes import DEMO_EXERCISE, Server

BODY = json.dumps({"answer": RIGHT}).encode()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("arrival"), CACAO_WEB_PROCESSES=1) as started:
        yield started


def begin(server, token):
    """A request without its body, which holds a thread."""
    connection = HTTPConnection(urlsplit(server.url).netloc, timeout=60)
    headers = {"Authorization": f"Bearer {token}", "Content-Length": len(BODY)}
    connection.request("POST", f"{DEMO_EXERCISE}/submissions", headers=headers)
    return connection


def received_at(server, token, connection):
    submission = json.load(connection.getresponse())["id"]
    return datetime.fromisoformat(server.call(f"/api/v1/submissions/{submission}", token)[1]["received_at"])


def test_the_wait_for_a_thread_is_the_servers_and_a_slow_sending_the_students(server):
    token = server.token("student")
    with ExitStack() as stack:
        *slow, prompt = (stack.enter_context(closing(begin(server, token))) for _ in range(WEB_THREADS + 1))
        prompt.send(BODY)
        time.sleep(3)
        deadline = timezone.now()
        time.sleep(0.01)
        for connection in slow:
            connection.send(BODY)
        assert received_at(server, token, prompt) < deadline
        assert max(received_at(server, token, connection) for connection in slow) > deadline
