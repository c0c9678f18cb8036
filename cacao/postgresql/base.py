"""Django's PostgreSQL backend, with fewer health checks, quick compression, and no limit on the values bound."""

import time
from collections.abc import Callable
from typing import Any

from django.db.backends.postgresql import base

# The protocol's limit, which deleting a large course or saving a long list would pass.
_MOST_PARAMETERS = 65_535
_CHECK_EVERY_SECONDS = 1
# The default method takes 20 ms over a large answer, while the sender's other requests hold threads and wait.
_COMPRESS_QUICKLY = """
    SELECT set_config(name, 'lz4', false) FROM pg_settings
    WHERE name = 'default_toast_compression' AND source = 'default' AND 'lz4' = ANY (enumvals)
"""


class DatabaseWrapper(base.DatabaseWrapper):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.execute_wrappers.append(self._within_the_limit)
        self._checked_at = 0.0

    def init_connection_state(self) -> None:
        super().init_connection_state()
        self.connection.execute(_COMPRESS_QUICKLY)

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
