"""Queries that are compiled once, for the few that every answer needs.

Django takes several times longer to build a query than the database takes to run it.
"""

from collections.abc import Callable, Sequence
from functools import cache
from operator import itemgetter
from threading import local
from typing import Any, Generic, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import BigIntegerField, Field, Model, QuerySet, Value, query, sql
from django.db.models.expressions import Combinable

Row = TypeVar("Row")

_LARGEST_INTEGER = 2**63 - 1


class _Slot(Value):
    """Stands for an argument. Unless it is given a field, its type is that of the example."""

    def __init__(self, place: int, example: object, field: "Field[Any, Any] | None" = None) -> None:
        super().__init__(example, field or (BigIntegerField() if type(example) is int else None))
        self.place = place

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        return "%s", [self]


class _Statement:
    def __init__(self, compiler: Any) -> None:
        self.connection = compiler.connection
        self.text, self.parameters = compiler.as_sql()
        self._cursor_is_for: object = None

    def execute(self, values: Sequence[object]) -> Any:
        filled = [
            each.output_field.get_db_prep_save(values[each.place], self.connection) if type(each) is _Slot else each
            for each in self.parameters
        ]
        cursor = self._own_cursor()
        cursor.execute(self.text, filled)
        return cursor

    def _own_cursor(self) -> Any:
        """Setting up a new one would be a third of the cost of a query on PostgreSQL."""
        connection = self.connection
        connection.close_if_health_check_failed()
        connection.ensure_connection()
        if (state := (connection.connection, connection.queries_logged)) != self._cursor_is_for:
            self._cursor, self._cursor_is_for = connection.cursor(), state
        return self._cursor


class Prepared(Generic[Row]):
    """Decorates a function that builds a queryset, of models or by `values_list`. Calling it then gives the rows.

    The function runs once a thread, with stand-ins for its arguments. It may only compare fields with them, and must
    depend on nothing else that changes, such as the time. Arguments are numbers, texts or dates, never None.
    """

    def __init__(self, build: Callable[..., QuerySet[Any, Row]]) -> None:
        self._build = build
        self._mine = local()

    def __call__(self, *values: object) -> list[Row]:
        if _is_out_of_range(values):
            return []
        connection, compiled = self._for_this_thread()
        if None not in compiled:
            queryset = self._queryset(values)
            compiler = queryset.query.get_compiler(connection=connection)
            compiled[None] = _Statement(compiler), _reader(queryset, compiler)
        statement, read = compiled[None]
        return read(statement.execute(values).fetchall())  # type: ignore[no-any-return]

    def first(self, *values: object) -> Row | None:
        """It adds no LIMIT: slice the queryset where several rows may match."""
        return next(iter(self(*values)), None)

    def update(self, *values: object, **changes: object) -> int:
        """As `QuerySet.update`, on one table. A change may be None, or an expression that is the same each time."""
        if _is_out_of_range(values):
            return 0
        (connection, compiled), names = self._for_this_thread(), tuple(changes)
        if names not in compiled:
            update: Any = self._queryset(values).query.chain(sql.UpdateQuery)
            field_of = update.get_meta().get_field
            update.add_update_values(
                {
                    name: value if isinstance(value, Combinable) else _Slot(place, name, field_of(name))
                    for place, (name, value) in enumerate(changes.items(), start=len(values))
                }
            )
            compiled[names] = _Statement(update.get_compiler(connection=connection))
        return int(compiled[names].execute((*values, *changes.values())).rowcount)

    def _queryset(self, first_values: Sequence[object]) -> Any:
        return self._build(*(_Slot(place, value) for place, value in enumerate(first_values)))

    def _for_this_thread(self) -> tuple[Any, dict[tuple[str, ...] | None, Any]]:
        """The connection, and what was compiled for it: each update by the fields that it sets, the query by None."""
        mine, connection = self._mine, connections[DEFAULT_DB_ALIAS]
        if getattr(mine, "connection", None) is not connection:
            mine.connection, mine.compiled = connection, {}
        return connection, mine.compiled


def insert(row: Model) -> None:
    """As `row.save()` for a new row that the database numbers, but it sends no signal."""
    connection = connections[DEFAULT_DB_ALIAS]
    text, fields = _insertion(type(row))
    values = [field.get_db_prep_save(field.pre_save(row, add=True), connection) for field in fields]
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":  # It has RETURNING only from 3.35 on.
            row.pk = cursor.execute(text, values).lastrowid
        else:
            (row.pk,) = cursor.execute(f"{text} RETURNING id", values).fetchone()
    row._state.adding, row._state.db = False, DEFAULT_DB_ALIAS


@cache
def _insertion(model: type[Model]) -> "tuple[str, list[Field[Any, Any]]]":
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    columns, places = ", ".join(f'"{field.column}"' for field in fields), ", ".join(["%s"] * len(fields))
    return f'INSERT INTO "{model._meta.db_table}" ({columns}) VALUES ({places})', fields


def _is_out_of_range(values: Sequence[object]) -> bool:
    return any(isinstance(value, int) and abs(value) > _LARGEST_INTEGER for value in values)


def _reader(queryset: Any, compiler: Any) -> Callable[[list[Any]], list[Any]]:
    """From the database's rows to the queryset's. The compiler must have made its SQL."""
    converters = compiler.get_converters([column for column, *_ in compiler.select[: compiler.col_count]])
    make: Callable[[Any], Any]
    if queryset._iterable_class is query.ModelIterable and not compiler.annotation_col_map:
        make = _model_maker(compiler)
    elif queryset._iterable_class is query.FlatValuesListIterable:
        make = itemgetter(0)
    elif queryset._iterable_class is query.ValuesListIterable and not compiler.has_extra_select:
        make = tuple
    else:
        raise TypeError("A prepared query gives models without annotations, or the rows of `values_list`.")
    return lambda rows: list(map(make, compiler.apply_converters(rows, converters) if rows and converters else rows))


def _model_maker(compiler: Any) -> Callable[[Any], Any]:
    model, places = compiler.klass_info["model"], compiler.klass_info["select_fields"]
    own = slice(places[0], places[-1] + 1)
    names = dict.fromkeys(column.target.attname for column, *_ in compiler.select[own])
    populators: Any = query.get_related_populators
    related = populators(compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS)

    def make(row: Sequence[object]) -> Any:
        instance = model.from_db(DEFAULT_DB_ALIAS, names, row[own])
        for each in related:
            each.populate(row, instance)
        return instance

    return make
