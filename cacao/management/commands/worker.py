from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from cacao import services
from cacao.management import running
from cacao.supervisor import Supervisor


class Command(running.LongCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.description = _("Run the workers alone.")

    def handle(self, **options: Any) -> None:
        running.require_shared_services()
        with Supervisor(services.environment()) as supervisor:
            if running.has_started(supervisor, running.start_workers(supervisor)):
                print(_("The workers are running. Ctrl-C stops them."), flush=True)
                supervisor.keep_running()
