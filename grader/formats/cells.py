"""Splitting lines into cells, and cells into states, for the list and the table."""

import re
from collections.abc import Iterable

from grader.errors import ReadError
from grader.messages import _

SPACES = " \t"
NO_STATE = ("", "-", "–", "—", "/", "∅", "Ø", "ø", "{}", "\\emptyset")
_EMPTY_SET = ("∅", "Ø", "ø", "{}", "\\emptyset")
_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_BRACKETS = {"{": "}", "(": ")", "[": "]"}
_ENCLOSING = re.compile(r'["{(\[]')
_PLAIN_NAME = re.compile(r"[\w']+|\{[\w',]*\}|\([\w',]+\)")


def split_cells(line: str, separators: str, literal: str = "") -> list[str]:
    """Split at the separators that are not inside brackets or quotes. The `literal` signs enclose nothing."""
    if not _ENCLOSING.search(line):
        return [cell.strip() for cell in re.split(f"[{re.escape(separators)}]", line)]
    cells, start, position = [], 0, 0
    closers: list[str] = []
    while position < len(line):
        char = line[position]
        if char == '"' and char not in literal and (quoted := _QUOTED.match(line, position)):
            position = quoted.end() - 1
        elif closers and char == closers[-1]:
            closers.pop()
        elif char in _BRACKETS and char not in literal:
            closers.append(_BRACKETS[char])
        elif char in separators and not closers:
            cells.append(line[start:position].strip())
            start = position + 1
        position += 1
    return [*cells, line[start:].strip()]


def split_words(line: str, literal: str = "") -> list[str]:
    """Split at spaces, except those beside a comma: `p, q` is one cell."""
    cells: list[list[str]] = []
    for cell in filter(None, split_cells(line, SPACES, literal)):
        if cells and "," not in literal and (cells[-1][-1].endswith(",") or cell.startswith(",")):
            cells[-1].append(cell)
        else:
            cells.append([cell])
    return ["".join(parts) for parts in cells]


def unquote(cell: str) -> str:
    return cell[1:-1].replace('""', '"').strip() if _QUOTED.fullmatch(cell) else cell


def quote(name: str) -> str:
    """A state's name as one cell."""
    return name if _PLAIN_NAME.fullmatch(name) else '"' + name.replace('"', '""') + '"'


def is_set(cell: str) -> bool:
    return cell.startswith("{") and cell.endswith("}") and len(split_cells(cell, ", \t")) == 1


class Names:
    """The declared states. A set is the same name however it is spaced or ordered."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_key: dict[object, str] = {}
        self._exact: set[str] = set()
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        self._exact.add(name)
        self._by_key.setdefault(_key(name), name)

    def find(self, cell: str) -> str | None:
        return cell if cell in self._exact else self._by_key.get(_key(cell))

    def spelling(self, cell: str) -> str:
        """The name in a cell that holds one state, as it was first declared."""
        return self.find(unquote(cell)) or unquote(cell)

    def resolve(self, cell: str) -> list[str]:
        """The states that a cell means: a declared state if it names one, and otherwise its members."""
        if found := self.find(unquote(cell)):
            return [found]
        if cell in NO_STATE:
            return []
        parts = [part for part in split_cells(cell[1:-1] if is_set(cell) else cell, ",; \t") if part]
        for part in parts:
            if part.count("{") != part.count("}") and not _QUOTED.fullmatch(part):
                raise ReadError("syntax", _("The braces in {text} do not match.", text=part))
        return [self.spelling(part) for part in parts]


def _key(name: str) -> object:
    if name in _EMPTY_SET:
        return frozenset()
    if name[:1] == "{" and is_set(name):
        return frozenset("".join(part.split()) for part in split_cells(name[1:-1], ",; ") if part)
    return "".join(name.split()) if "," in name else name
