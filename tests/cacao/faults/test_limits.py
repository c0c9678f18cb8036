"""Answers that would hold or wreck a real worker."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.cacao.faults.rig import EXERCISE, SERVE, Rig
from tests.processes import Server


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    return Rig(tmp_path_factory.mktemp("rig"))


@pytest.fixture(scope="module")
def server(rig):
    """The time limit outlasts a claim that is not renewed."""
    with Server(rig.folder, SERVE, CACAO_GRADING_SECONDS=8, CACAO_GRADING_MEGABYTES=400, **rig.variables) as started:
        rig.enrol_class(started)
        yield started


@pytest.mark.parametrize(
    ("order", "code", "starts"), [("spin", "time-limit", 1), ("hog", "memory-limit", 1), ("crash", "grading-failed", 3)]
)
def test_a_runaway_answer_is_undecided_and_the_next_is_graded(server, rig, order, code, starts):
    if order == "hog" and sys.platform != "linux":
        pytest.skip("Only Linux enforces the memory cap.")
    token = rig.student()
    runaway = server.submit(token, rig.answer(order, order), EXERCISE)
    following = server.submit(token, rig.answer("grade", "plain"), EXERCISE)
    result = server.result(token, runaway)
    assert (result["verdict"], result["score"], result["findings"][0]["code"]) == ("undecided", None, code)
    assert len(rig.starts(order)) == starts
    assert server.result(token, following)["verdict"] == "correct"


def test_one_student_holds_one_process_however_much_they_send(server, rig):
    greedy, other = rig.student(), rig.student()
    held = [server.submit(greedy, rig.answer("hold", "greedy"), EXERCISE) for _ in range(5)]
    rig.holder("greedy")
    assert server.result(other, server.submit(other, rig.answer("grade", "plain"), EXERCISE))["verdict"] == "correct"
    assert len(rig.starts("greedy")) == 1
    rig.release("greedy")
    assert [server.result(greedy, each)["verdict"] for each in held] == ["correct"] * 5


def test_costly_answers_are_graded_aside_at_a_low_priority(server, rig):
    def grader_of(token, order, name, padding=""):
        submission = server.submit(token, rig.answer(order, name) + padding, EXERCISE)
        assert server.result(token, submission)["verdict"] == "correct"
        (process,) = rig.starts(name)
        return process

    aside, slow = server.named("--hostname=background"), rig.student()
    assert grader_of(slow, "toil", "first") not in aside
    assert grader_of(slow, "grade", "next") in aside
    assert grader_of(rig.student(), "grade", "small") not in aside
    large = grader_of(rig.student(), "grade", "large", "#" * 70_000)
    assert large in aside
    assert os.getpriority(os.PRIO_PROCESS, large) >= 10


def test_parallel_posts_with_one_key_are_one_submission(server, rig):
    token, body = rig.student(), {"answer": rig.answer("grade", "keyed")}

    def post(_):
        return server.call(f"{EXERCISE}/submissions", token, body, headers={"Idempotency-Key": "one"})

    with ThreadPoolExecutor(8) as pool:
        ((status, submission),) = {(status, reply["id"]) for status, reply in pool.map(post, range(8))}
    assert (status, server.result(token, submission)["verdict"]) == (202, "correct")
    assert len(rig.starts("keyed")) == 1
