"""The one or two automata that an exercise gives."""

from dataclasses import dataclass
from typing import Any, TypeVar

from grader.errors import ReadError
from grader.inputs.base import Context, Input, expected, is_blank
from grader.inputs.table import Column, Table
from grader.messages import _, verbatim

T = TypeVar("T")
_NAMES = ("A", "B")


@dataclass(frozen=True)
class Operands(Input[tuple[T, ...]]):
    """A list of values, shown as A and B; one may stand alone. A form edits it as a table of one column."""

    type = "table"
    each: Input[T]

    def read(self, value: object, context: Context) -> tuple[T, ...]:
        rows = value if isinstance(value, list | tuple) else [value]
        items = [row[0] if isinstance(row, list | tuple) and len(row) == 1 else row for row in rows]
        if items and is_blank(items[-1]):
            items.pop()
        if not 1 <= len(items) <= len(_NAMES):
            raise expected(_("a list of one or two automata"))
        operands = []
        for name, item in zip(_NAMES, items, strict=False):
            try:
                operands.append(self.each.read(item, context))
            except ReadError as error:
                raise error.inside(verbatim(name)) from None
        return tuple(operands)

    def describe(self) -> dict[str, Any]:
        return Table([Column("given", _("Given automaton"), self.each)], _NAMES).describe()

    def exhibit(self, value: tuple[T, ...], context: Context) -> list[dict[str, Any]]:
        return [
            {"label": verbatim(name).as_dict(), **block}
            for name, operand in zip(_NAMES, value, strict=False)
            for block in self.each.exhibit(operand, context)
        ]
