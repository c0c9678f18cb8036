"""Exercises and whole courses as TOML files, and back. The format is described in docs/authoring.md."""

from courses.display.widgets import showable

FORMAT = 1


class Unreadable(Exception):
    """An import that is refused, with the file at fault where there is one."""

    def __init__(self, file: str, reason: str) -> None:
        super().__init__(showable(f"{file}: {reason}" if file else reason))
