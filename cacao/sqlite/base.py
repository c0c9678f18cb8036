"""Django's SQLite backend, with threads and processes taking turns to write.

SQLite has one writer at a time. Left alone, a web server's threads outnumber the workers who wait to write, and the
one that has it loses the interpreter to its siblings at each statement: answers then come in, and none is graded.
SQLite also has a waiting writer sleep for longer and longer, whereas a file lock wakes it as soon as the way is free.

Most of a turn would go to waiting for the disk. In WAL mode, that wait is one sync of the log after the commit, so we
do it ourselves once the turn is over. `commit` still returns only when the transaction is on the disk.
"""

import fcntl
import os
import stat
from collections.abc import Callable
from contextlib import suppress
from math import inf
from threading import Event, Lock
from typing import Any

from django.db import OperationalError
from django.db.backends.sqlite3 import base

# Past these, a thread goes on, and SQLite's own locking decides. It alone is what keeps the data right.
_WRITER_WAITS_SECONDS = 10
_READER_WAITS_SECONDS = 0.05
_FILE_IF_LOG_IS_SYNCED = """
    SELECT file FROM pragma_database_list, pragma_journal_mode, pragma_synchronous
    WHERE name = 'main' AND journal_mode = 'wal' AND synchronous = 2  -- FULL
"""

_turn = Lock()
_no_writer = Event()
_no_writer.set()


def _with_any_integer(execute: Callable[..., Any], sql: str, values: Any, *rest: Any) -> Any:
    """As on PostgreSQL, a search for an id past 64 bits finds nothing. Django sees to that only for a row's own id."""
    try:
        return execute(sql, values, *rest)
    except OverflowError:
        if not sql.startswith("SELECT"):
            raise
        fitting = [inf if type(each) is int and each.bit_length() > 63 else each for each in values]
        return execute(sql, fitting, *rest)


class DatabaseWrapper(base.DatabaseWrapper):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._has_turn = False
        self._lock_file: int | None = None
        self._log_to_sync: str | None = None
        self.execute_wrappers.extend([self._after_the_writer, _with_any_integer])

    def connect(self) -> None:
        """After `connection_created`, whose receivers may choose not to wait for the disk at all."""
        if not self.is_in_memory_db():
            _keep_private(os.path.realpath(self.settings_dict["NAME"]))
        super().connect()
        with self.wrap_database_errors:
            found = self.connection.execute(_FILE_IF_LOG_IS_SYNCED).fetchall()
        self._log_to_sync = f"{found[0][0]}-wal" if found else None

    def _after_the_writer(self, execute: Callable[..., Any], *statement: Any) -> Any:
        if not self._has_turn:
            _no_writer.wait(_READER_WAITS_SECONDS)
        return execute(*statement)

    def _start_transaction_under_autocommit(self) -> None:
        self._has_turn = _turn.acquire(timeout=_WRITER_WAITS_SECONDS)
        try:
            self._let_sqlite_sync(False)
            if self._has_turn and not self.is_in_memory_db():
                self._lock_file = os.open(f"{self.settings_dict['NAME']}-turn", os.O_RDONLY | os.O_CREAT, 0o644)
                fcntl.flock(self._lock_file, fcntl.LOCK_EX)
            super()._start_transaction_under_autocommit()  # type: ignore[misc]
        except BaseException:
            self._end_turn()
            raise
        if self._has_turn:
            _no_writer.clear()

    def commit(self) -> None:
        super().commit()
        self._end_turn()
        if self._log_to_sync:
            _sync(self._log_to_sync)

    def rollback(self) -> None:
        super().rollback()
        self._end_turn()

    def close(self) -> None:
        super().close()
        self._end_turn()

    def _end_turn(self) -> None:
        if self._lock_file is not None:
            lock_file, self._lock_file = self._lock_file, None
            os.close(lock_file)
        if self._has_turn:
            self._has_turn = False
            _no_writer.set()
            _turn.release()
        self._let_sqlite_sync(True)

    def _let_sqlite_sync(self, syncs: bool) -> None:
        """Outside a transaction, each statement is a commit that we never see."""
        if self._log_to_sync and self.connection and not self.closed_in_transaction:
            with self.wrap_database_errors:
                self.connection.execute(f"PRAGMA synchronous={'FULL' if syncs else 'NORMAL'}")


def _keep_private(database: str) -> None:
    """SQLite would let everyone read it. One that exists is not opened, since closing it would drop our locks."""
    with suppress(OSError):
        os.close(os.open(database, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600))
    for path in (database, f"{database}-wal", f"{database}-shm"):
        with suppress(OSError):
            found = os.stat(path)
            if stat.S_ISREG(found.st_mode) and found.st_mode & stat.S_IRWXO:
                os.chmod(path, found.st_mode & ~stat.S_IRWXO)


def _sync(path: str) -> None:
    """Closing a file drops the process's locks on it, but SQLite keeps none on its log."""
    try:
        with open(path, "rb", buffering=0) as log:
            getattr(os, "fdatasync", os.fsync)(log)
    except OSError as error:
        raise OperationalError(f"{path} was not written to the disk: {error}") from error
