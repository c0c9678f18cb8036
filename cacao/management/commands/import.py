from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser
from django.utils.translation import gettext as _

from cacao.management.base import TerminalCommand, require_tables, user_named
from courses.exchange import Unreadable
from courses.exchange.files import on_disk
from courses.exchange.importing import Report, import_as_course, import_bundle
from courses.exchange.reading import read_bundle
from courses.models import Course


class Command(TerminalCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.description = _("Import exercises or a course, from TOML files, folders or a zip.")
        parser.add_argument("paths", nargs="+", type=Path, metavar="PATH")
        target = parser.add_mutually_exclusive_group(required=True)
        target.add_argument("--course", help=_("add to the course that has this name in its address"))
        target.add_argument("--instructor", metavar="USERNAME", help=_("make a new course, taught by this user"))
        parser.add_argument("--replace", action="store_true", help=_("replace exercises that have the same name"))

    def handle(self, *, paths: list[Path], **options: Any) -> None:
        require_tables()
        try:
            course, report = _import(paths, options["course"], options["instructor"], options["replace"])
        except Unreadable as error:
            raise CommandError(_("Nothing was imported. %(reason)s") % {"reason": error}) from None
        self.stdout.write(f"{course.get_absolute_url()}\n{report}")
        for note in report.notes:
            self.stderr.write(note)
        for exercise in report.to_regrade():
            offer = _("“%(title)s” has answers to an earlier version: regrade them.") % {"title": exercise.title}
            self.stderr.write(offer)


def _import(paths: list[Path], slug: str | None, instructor: str | None, replace: bool) -> tuple[Course, Report]:
    if instructor is not None:
        user = user_named(instructor)
        return import_as_course(read_bundle(on_disk(paths)), user)
    course = Course.objects.filter(slug=slug).first()
    if course is None:
        raise CommandError(_("There is no course named “%(name)s”.") % {"name": slug})
    return course, import_bundle(read_bundle(on_disk(paths)), course, None, replace=replace)
