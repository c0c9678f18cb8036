from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from cacao.management import running
from cacao.supervisor import Supervisor


class Command(running.LongCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.description = _("Run the web server alone.")
        running.add_address_arguments(parser)

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        running.require_shared_services("CACAO_SECRET_KEY")
        with running.listen(host, port) as listener, Supervisor(running.web_environment(host)) as supervisor:
            if running.has_started(supervisor, running.start_web(supervisor, listener)):
                line = _("The web server is running at %(address)s. Ctrl-C stops it.")
                print(line % {"address": running.address(host, listener)}, flush=True)
                supervisor.keep_running()
