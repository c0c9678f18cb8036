"""Queries that are compiled once, for the few that every answer needs.

Django takes several times longer to build a query than the database takes to run it.
"""

from collections.abc import Callable
from threading import local
from typing import Any, Generic, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import BigIntegerField, QuerySet, Value

Row = TypeVar("Row")

_LARGEST_INTEGER = 2**63 - 1


class _Slot(Value):
    """Stands for an argument. Its type is that of the first value."""

    def __init__(self, place: int, first_value: object) -> None:
        super().__init__(first_value, BigIntegerField() if type(first_value) is int else None)
        self.place = place

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        return "%s", [self]


class Prepared(Generic[Row]):
    """Decorates a function that builds a queryset. Calling it then gives the rows.

    The function runs once a thread, with stand-ins for its arguments. It may only compare fields with them, and must
    depend on nothing else that changes, such as the time. Arguments are numbers, texts or dates, never None.
    """

    def __init__(self, build: Callable[..., QuerySet[Any, Row]]) -> None:
        self._build = build
        self._mine = local()

    def __call__(self, *values: object) -> list[Row]:
        if any(isinstance(value, int) and abs(value) > _LARGEST_INTEGER for value in values):
            return []
        mine, connection = self._mine, connections[DEFAULT_DB_ALIAS]
        if getattr(mine, "connection", None) is not connection:
            mine.run, mine.connection = self._compile(connection, values), connection
        return list(mine.run(values))

    def first(self, *values: object) -> Row | None:
        """It adds no LIMIT: slice the queryset where several rows may match."""
        return next(iter(self(*values)), None)

    def _compile(self, connection: Any, first_values: tuple[object, ...]) -> Callable[[tuple[object, ...]], Any]:
        """The queryset is left with one compiler, which gives the same SQL each time, and Django reads the rows."""
        queryset: Any = self._build(*(_Slot(place, value) for place, value in enumerate(first_values)))
        compiler = queryset.query.get_compiler(connection=connection)
        sql, parameters = compiler.as_sql()
        queryset.query.get_compiler = lambda *_, **__: compiler
        converters = compiler.get_converters([column for column, *_ in compiler.select[: compiler.col_count]])
        compiler.get_converters = lambda _: converters

        def run(values: tuple[object, ...]) -> Any:
            filled = [
                each.output_field.get_db_prep_value(values[each.place], connection) if isinstance(each, _Slot) else each
                for each in parameters
            ]
            compiler.as_sql = lambda: (sql, filled)
            return queryset._iterable_class(queryset)

        return run
