import errno
import fcntl
import http.client
import os
import shutil
import socket
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser, call_command
from django.db import connections
from django.utils.translation import gettext as _

from cacao import services
from cacao.management.base import TerminalCommand
from cacao.paths import broker_socket
from cacao.supervisor import Supervisor
from courses import broker, demo
from courses.people.invitations import invite_first_administrator

_START_SECONDS = 90
_EVERY_ADDRESS = ("0.0.0.0", "::")


class Command(TerminalCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.description = _("Run the site and its workers.")
        parser.add_argument("--demo", action="store_true", help=_("add the demo course, and print how to sign in"))
        parser.add_argument("--host", default="127.0.0.1", help=_("the address to listen on (127.0.0.1)"))
        parser.add_argument("--port", type=int, default=8000, help=_("the port to listen on (8000); 0 for any"))

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        with ExitStack() as stack:
            listener = stack.enter_context(_listen(host, port))
            stack.enter_context(_sole_server())
            embedded = None if os.environ.get("REDIS_URL") else stack.enter_context(_private_socket())
            supervisor = stack.enter_context(Supervisor(services.environment() | _allowed_hosts(host)))

            call_command("migrate", interactive=False, verbosity=0)
            accounts = demo.install() if options["demo"] else {}
            first_link = invite_first_administrator()
            connections.close_all()

            if _start(supervisor, listener, embedded):
                self._announce(host, listener.getsockname()[1], accounts, first_link)
                supervisor.keep_running()
            elif not supervisor.stopping:
                raise CommandError(_("Cacao could not start. See the lines above, and broker.log in the data folder."))

    def _announce(self, host: str, port: int, accounts: dict[str, str | None], first_link: str | None) -> None:
        address = f"http://{'localhost' if host in _EVERY_ADDRESS else _in_url(host)}:{port}/"
        lines = [_("Cacao is running at %(address)s") % {"address": address}]
        for name, password in accounts.items():
            if password:
                line = _("Sign in as %(name)s with the password %(password)s") % {"name": name, "password": password}
            else:
                line = _("Sign in as %(name)s with the password that you chose.") % {"name": name}
            lines.append(f"  {line}")
        if first_link:
            link = f"{settings.PUBLIC_URL or address.rstrip('/')}{first_link}"
            lines.append("  " + _("To become its administrator, open %(link)s") % {"link": link})
        lines.append(_("Its data is in %(folder)s. Ctrl-C stops it.") % {"folder": settings.DATA_DIR})
        self.stdout.write("\n".join(lines))
        self.stdout.flush()


def _start(supervisor: Supervisor, listener: socket.socket, embedded: Path | None) -> bool:
    if embedded:
        supervisor.start(services.broker(embedded))
        if not supervisor.wait_until(broker.is_up, _START_SECONDS):
            return False
    elif not broker.is_up():
        raise CommandError(_("The Redis server that REDIS_URL names does not answer."))
    supervisor.start(services.web(listener), *services.workers())
    return supervisor.wait_until(lambda: _answers(listener), _START_SECONDS)


def _listen(host: str, port: int) -> socket.socket:
    """The socket is opened here and lent to the web server, so a busy port is known before anything starts."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        if isinstance(error, OSError) and error.errno == errno.EADDRINUSE:
            problem = _("Port %(port)s is already in use. Choose another with --port, or with “make run PORT=…”.")
            raise CommandError(problem % {"port": port}) from None
        problem = _("Cannot listen on %(host)s, port %(port)s: %(reason)s")
        raise CommandError(problem % {"host": host, "port": port, "reason": error}) from None


def _answers(listener: socket.socket) -> bool:
    host, port = listener.getsockname()[:2]
    with closing(http.client.HTTPConnection("localhost" if host in _EVERY_ADDRESS else host, port, 1)) as connection:
        try:
            connection.request("GET", "/healthz", headers={"Host": "localhost"})
            return connection.getresponse().status == 200
        except (OSError, http.client.HTTPException):
            return False


def _in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _allowed_hosts(host: str) -> dict[str, str]:
    reachable_as = "*" if host in _EVERY_ADDRESS else _in_url(host)
    return {"CACAO_ALLOWED_HOSTS": os.environ.get("CACAO_ALLOWED_HOSTS") or reachable_as}


@contextmanager
def _sole_server() -> Iterator[None]:
    with (settings.DATA_DIR / "serve.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            problem = _("Cacao is already running on the data folder %(folder)s.")
            raise CommandError(problem % {"folder": settings.DATA_DIR}) from None
        yield


@contextmanager
def _private_socket() -> Iterator[Path]:
    path = broker_socket(settings.DATA_DIR)
    path.parent.mkdir(mode=0o700, exist_ok=True)
    if path.parent.is_symlink() or path.parent.stat().st_uid != os.getuid():
        raise CommandError(_("The folder %(folder)s belongs to another user.") % {"folder": path.parent})
    try:
        yield path
    finally:
        shutil.rmtree(path.parent, ignore_errors=True)
