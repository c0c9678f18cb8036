from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.utils.translation import gettext as _

from cacao.management.base import TerminalCommand, require_tables, user_named
from courses.people.invitations import invite_first_administrator


class Command(TerminalCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.description = _("Make a user an administrator, or print a link for the first one.")
        parser.add_argument("username", nargs="?")

    def handle(self, *, username: str | None, **options: Any) -> None:
        require_tables()
        self.stdout.write(_promote(username) if username else _first_link())


def _promote(username: str) -> str:
    user = user_named(username)
    if not user.has_password:
        raise CommandError(_("“%(name)s” comes from an LMS, and cannot have rights on the site.") % {"name": username})
    user.is_superuser = True
    user.save(update_fields=["is_superuser"])
    return _("“%(name)s” is an administrator.") % {"name": username}


def _first_link() -> str:
    path = invite_first_administrator()
    if path is None:
        raise CommandError(_("There is already an administrator. To add one, run “cacao admin USERNAME”."))
    return f"{settings.PUBLIC_URL or 'http://127.0.0.1:8000'}{path}"
