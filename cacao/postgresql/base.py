"""Django's PostgreSQL backend, for a server that binds the parameters, and so can keep a query's plan."""

from collections.abc import Callable
from typing import Any

from django.db.backends.postgresql import base

# The protocol's limit, which deleting a large course or saving a long list would pass.
_MOST_PARAMETERS = 65_535


class DatabaseWrapper(base.DatabaseWrapper):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.execute_wrappers.append(self._within_the_limit)

    def _within_the_limit(self, execute: Callable[..., Any], sql: str, values: Any, many: bool, context: Any) -> Any:
        if values and not many and len(values) > _MOST_PARAMETERS:
            sql, values = self.ops.compose_sql(sql, values), None
        return execute(sql, values, many, context)
