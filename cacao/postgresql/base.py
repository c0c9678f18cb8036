"""Django's PostgreSQL backend, with fewer health checks, and no limit on the values that the server binds."""

import time
from collections.abc import Callable
from typing import Any

from django.db.backends.postgresql import base

# The protocol's limit, which deleting a large course or saving a long list would pass.
_MOST_PARAMETERS = 65_535
_CHECK_EVERY_SECONDS = 1


class DatabaseWrapper(base.DatabaseWrapper):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.execute_wrappers.append(self._within_the_limit)
        self._checked_at = 0.0

    def close_if_health_check_failed(self) -> None:
        """On a busy site, a check before each request and task would be a fifth of all the queries."""
        if not self.health_check_done and time.monotonic() > self._checked_at + _CHECK_EVERY_SECONDS:
            self._checked_at = time.monotonic()
            super().close_if_health_check_failed()
        self.health_check_done = True

    def _within_the_limit(self, execute: Callable[..., Any], sql: str, values: Any, many: bool, context: Any) -> Any:
        if values and not many and len(values) > _MOST_PARAMETERS:
            sql, values = self.ops.compose_sql(sql, values), None
        return execute(sql, values, many, context)
