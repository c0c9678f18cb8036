from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from cacao import scheduler
from cacao.management import running
from cacao.supervisor import Supervisor


class Command(running.LongCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.description = _("Run the scheduler alone.")

    def handle(self, **options: Any) -> None:
        running.require_shared_services()
        with Supervisor({}) as supervisor, scheduler.running():
            print(_("The scheduler is running. Ctrl-C stops it."), flush=True)
            supervisor.keep_running()
