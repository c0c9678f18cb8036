from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandParser
from django.utils.translation import gettext as _

from cacao import backups
from cacao.management import running
from cacao.management.base import TerminalCommand


class Command(TerminalCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.description = _("Put a backup in the data folder, while the site is stopped.")
        parser.add_argument("file", type=Path)
        parser.add_argument("--replace", action="store_true", help=_("set aside the site that is there"))

    def handle(self, *, file: Path, replace: bool, **options: Any) -> None:
        backups.require_sqlite()
        with running.sole_server():
            aside = backups.restore(file, replace=replace)
        if aside:
            self.stdout.write(_("The site that was there is kept in %(folder)s.") % {"folder": aside})
        self.stdout.write(_("The backup is restored in %(folder)s.") % {"folder": settings.DATA_DIR})
