from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from cacao.management.base import TerminalCommand, require_tables, user_named
from courses.models import ApiToken


class Command(TerminalCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.description = _("Print a new API token.")
        parser.add_argument("username")

    def handle(self, *, username: str, **options: Any) -> None:
        require_tables()
        self.stdout.write(ApiToken.issue(user_named(username)))
