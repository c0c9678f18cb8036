"""Each part alone, in a data folder of its own, as on a machine of its own."""

import os
import signal
from contextlib import ExitStack

import pytest

from tests import daemons
from tests.cacao.faults.rig import EXERCISE, Rig
from tests.processes import Server, cacao, fresh_services, wait_for


@pytest.fixture
def shared(tmp_path):
    """PostgreSQL where the tests were given it."""
    with daemons.redis_url() as url:
        database = {"DATABASE_URL": f"sqlite:///{tmp_path}/shared.sqlite3"} | fresh_services(but=["REDIS_URL"])
        yield database | {"REDIS_URL": url, "CACAO_SECRET_KEY": "the same on every machine"}


def test_two_workers_share_the_answers_and_one_takes_over_from_the_other(tmp_path, shared):
    rig = Rig(tmp_path)
    variables = rig.variables | shared | {"CACAO_GRADING_PROCESSES": 1, "CACAO_GRADING_SECONDS": 300}
    early = cacao("worker", **shared)
    assert (early.returncode, "cacao migrate" in early.stderr) == (1, True)
    assert cacao("migrate", **shared).returncode == 0

    with ExitStack() as stack:
        commands = [("web", "--port", "0"), ("scheduler",), ("worker",), ("worker",)]
        web, scheduler, *workers = (
            stack.enter_context(Server(tmp_path / f"machine{number}", command, **variables))
            for number, command in enumerate(commands)
        )
        rig.enrol_class(web)
        token = rig.student()
        held = web.submit(token, rig.answer("hold", "held"), EXERCISE)
        holder = rig.holder("held")
        (doomed,) = (worker for worker in workers if holder in worker.descendants())
        (survivor,) = set(workers) - {doomed}
        for pid in (doomed.process.pid, *doomed.descendants()):
            os.kill(pid, signal.SIGKILL)
        rig.release("held")

        assert web.result(token, held)["verdict"] == "correct"
        assert rig.starts("held")[1] in survivor.descendants()

        survivor.stop()
        web.submit(token, rig.answer("grade", "plain"), EXERCISE)
        wait_for(lambda: "no worker takes them" in scheduler.output)
    assert not list(tmp_path.glob("machine*/data/*.sqlite3"))


@pytest.mark.parametrize(("part", "missing"), [("web", "CACAO_SECRET_KEY"), ("scheduler", "REDIS_URL")])
def test_a_part_does_not_run_on_a_site_of_its_own(shared, part, missing):
    done = cacao(part, **shared | {missing: ""})
    assert done.returncode == 1
    assert f"Set {missing}, " in done.stderr
