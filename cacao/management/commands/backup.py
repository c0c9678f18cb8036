from pathlib import Path
from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from cacao import backups
from cacao.management.base import TerminalCommand, require_tables


class Command(TerminalCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.description = _("Save the database and the keys in one file, even while the site runs.")
        parser.add_argument("file", help=_("a new file, or a folder to create one in"))

    def handle(self, *, file: str | Path, **options: Any) -> None:
        backups.require_sqlite()
        require_tables()
        self.stdout.write(str(backups.create(Path(file), is_folder=str(file).endswith("/"))))
