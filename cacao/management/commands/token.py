from typing import Any

from django.core.management import CommandError, CommandParser
from django.db import connection
from django.utils.translation import gettext as _

from cacao.management.base import TerminalCommand
from courses.models import ApiToken, User


class Command(TerminalCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.description = _("Print a new API token.")
        parser.add_argument("username")

    def handle(self, *, username: str, **options: Any) -> None:
        if User._meta.db_table not in connection.introspection.table_names():
            raise CommandError(_("The database is empty. Run “cacao serve” first, with the same CACAO_DATA_DIR."))
        user = User.objects.filter(username=username, is_active=True).first()
        if user is None:
            raise CommandError(_("There is no user named “%(name)s”.") % {"name": username})
        self.stdout.write(ApiToken.issue(user))
