"""The whole site under load, on loopback. From the project's root, on Linux: python -m benchmarks.load"""

import argparse
import os
import tempfile
from contextlib import ExitStack
from pathlib import Path

import django

from tests import daemons
from tests.processes import Server

SCENARIOS = ("idle", "lone", "steady", "pages", "burst", "growth", "costly", "lms", "regrade")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", help=f"by default: {' '.join(SCENARIOS)}")
    parser.add_argument("--postgres", action="store_true", help="on a PostgreSQL and a Redis that it starts")
    options = parser.parse_args()
    if unknown := set(options.scenarios) - set(SCENARIOS):
        parser.error(f"no such scenario: {', '.join(unknown)}")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="cacao-load-")))
        variables = {"DATABASE_URL": "", "REDIS_URL": "", "CACAO_LTI_ALLOW_PRIVATE": "1", "no_proxy": "127.0.0.1"}
        if options.postgres:
            variables["DATABASE_URL"] = stack.enter_context(daemons.postgres()).url
            variables["REDIS_URL"] = stack.enter_context(daemons.redis_url())
        server = stack.enter_context(Server(folder, ("serve", "--demo", "--port", "0"), **variables))
        is_met = _run(server, options.scenarios or SCENARIOS)
    raise SystemExit(0 if is_met else "A target was missed.")


def _run(server: Server, names: list[str] | tuple[str, ...]) -> bool:
    os.environ.update({name: str(value) for name, value in server.variables.items()})
    os.environ["DJANGO_SETTINGS_MODULE"] = "cacao.settings"
    django.setup()
    # These need the models, and so the server's settings.
    from benchmarks.loading.scenarios import Scenarios
    from benchmarks.loading.school import School

    scenarios, outcomes = Scenarios(server, School()), []
    for name in names:
        before, (stolen, ticks) = os.getloadavg()[0], _stolen_and_all_ticks()
        line, is_met = getattr(scenarios, name)()
        stolen_after, ticks_after = _stolen_and_all_ticks()
        share = (stolen_after - stolen) / (ticks_after - ticks)
        loads = f"load average {before:.1f} → {os.getloadavg()[0]:.1f}, {share:.0%} of the cores stolen"
        print(f"{name:8}{'met' if is_met else 'MISSED':7}{line} ({loads})", flush=True)
        outcomes.append(is_met)
    return all(outcomes)


def _stolen_and_all_ticks() -> tuple[int, int]:
    """Stolen time is what a virtual machine's host gave to others."""
    *used_or_idle, stolen = map(int, Path("/proc/stat").read_text().split()[1:9])
    return stolen, sum(used_or_idle) + stolen


if __name__ == "__main__":
    main()
