from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser
from django.utils.translation import gettext as _

from cacao.management.base import TerminalCommand, require_tables
from courses.exchange.exporting import course_archive, exercise_file
from courses.models import Course


class Command(TerminalCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.description = _("Export a course as a zip, or one of its exercises as TOML.")
        parser.add_argument("course", help=_("the course’s name in its address"))
        parser.add_argument("exercise", nargs="?", help=_("the exercise’s name in its address"))
        parser.add_argument(
            "-o", "--output", type=Path, help=_("the file to write or overwrite; by default a new one, named alike")
        )

    def handle(self, *, course: str, exercise: str | None, output: Path | None, **options: Any) -> None:
        require_tables()
        found = Course.objects.filter(slug=course).first()
        if found is None:
            raise CommandError(_("There is no course named “%(name)s”.") % {"name": course})
        if exercise is None:
            name, data = f"{course}.zip", course_archive(found)
        elif wanted := found.exercises.filter(slug=exercise).first():
            name, data = f"{exercise}.toml", exercise_file(wanted).encode()
        else:
            raise CommandError(_("This course has no exercise named “%(name)s”.") % {"name": exercise})
        path = output or Path(name)
        try:
            with path.open("wb" if output else "xb") as file:
                file.write(data)
        except FileExistsError:
            problem = _("%(path)s already exists. Use -o to overwrite it, or to name another file.")
            raise CommandError(problem % {"path": path}) from None
        except OSError as error:
            raise CommandError(f"{path}: {error.strerror}") from None
        self.stdout.write(str(path))
