"""Exercises and whole courses as TOML files, and back. The format is described in docs/authoring.md."""

FORMAT = 1


class Unreadable(Exception):
    """An import that is refused, with the file at fault where there is one."""

    def __init__(self, file: str, reason: str) -> None:
        super().__init__(f"{file}: {reason}" if file else reason)
