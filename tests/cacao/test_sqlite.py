import fcntl
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from unittest.mock import Mock

import pytest
from django.db.utils import ConnectionHandler, OperationalError

from cacao import environment
from cacao.sqlite import base


@pytest.fixture
def connect(tmp_path, monkeypatch, django_db_blocker):
    """Connections of its own, so that this also runs where the tests are on PostgreSQL."""
    monkeypatch.delenv("DATABASE_URL", raising=False)
    handler = ConnectionHandler({"default": environment.database(tmp_path)})
    with django_db_blocker.unblock():
        yield lambda: handler.create_connection("default")


def begin(connection):
    connection.set_autocommit(False, force_begin_transaction_with_broken_autocommit=True)


@pytest.mark.parametrize("ending", ["commit", "rollback", "close"])
def test_a_writer_blocks_no_reader_and_every_ending_gives_up_its_turn(connect, ending, tmp_path):
    def others_may_write():
        with (tmp_path / "cacao.sqlite3-turn").open() as turn:
            try:
                fcntl.flock(turn, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return False
            return True

    def read():
        reader = connect()
        try:
            return reader.cursor().execute("SELECT 1").fetchone()
        finally:
            reader.close()

    writer = connect()
    begin(writer)
    try:
        assert (base._turn.locked(), others_may_write()) == (True, False)
        with ThreadPoolExecutor(1) as pool:
            assert pool.submit(read).result(60) == (1,)
        getattr(writer, ending)()
        assert (base._turn.locked(), others_may_write()) == (False, True)
    finally:
        writer.close()


@pytest.fixture
def writer(connect):
    connection = connect()
    connection.cursor().execute("CREATE TABLE answers (text)")
    yield connection
    connection.close()


def syncs_each_statement(connection):
    return connection.cursor().execute("PRAGMA synchronous").fetchone() == (2,)


def test_a_commit_waits_for_the_disk_after_its_turn(writer, monkeypatch, tmp_path):
    synced = []

    def sync(file):
        synced.append((Path(file.name), base._turn.locked(), b"cacacao" in file.read()))

    monkeypatch.setattr(os, "fdatasync", sync, raising=False)
    begin(writer)
    writer.cursor().execute("INSERT INTO answers VALUES ('cacacao')")
    assert not syncs_each_statement(writer)
    writer.commit()
    assert synced == [(tmp_path.resolve() / "cacao.sqlite3-wal", False, True)]


@pytest.mark.parametrize("ending", ["commit", "rollback", "close"])
def test_outside_a_transaction_sqlite_waits_for_the_disk_itself(writer, ending):
    for _ in range(3):
        assert syncs_each_statement(writer)
        begin(writer)
        getattr(writer, ending)()


def test_a_commit_that_the_disk_refuses_is_an_outage(writer, monkeypatch):
    monkeypatch.setattr(os, "fdatasync", Mock(side_effect=OSError("Input/output error")), raising=False)
    begin(writer)
    with pytest.raises(OperationalError, match="Input/output error"):
        writer.commit()
    assert not base._turn.locked()


@pytest.mark.parametrize("choice", ["journal_mode=DELETE", "synchronous=NORMAL", "synchronous=EXTRA"])
def test_other_ways_of_syncing_are_left_to_sqlite(connect, monkeypatch, choice):
    monkeypatch.setattr(os, "fdatasync", sync := Mock(), raising=False)
    connection = connect()
    connection.settings_dict["OPTIONS"]["init_command"] += f";PRAGMA {choice}"
    with closing(connection):
        level = connection.cursor().execute("PRAGMA synchronous").fetchone()
        begin(connection)
        assert connection.cursor().execute("PRAGMA synchronous").fetchone() == level
        connection.commit()
    sync.assert_not_called()


def modes(folder):
    return [(folder / f"cacao.sqlite3{suffix}").stat().st_mode & 0o777 for suffix in ("", "-wal", "-shm")]


def test_a_new_database_is_private_even_in_a_public_folder(connect, tmp_path):
    tmp_path.chmod(0o755)
    with closing(connect()) as connection:
        connection.cursor().execute("CREATE TABLE grades (points)")
        assert modes(tmp_path) == [0o600] * 3


def test_a_database_that_everyone_could_read_is_left_to_its_owner_and_group(connect, tmp_path):
    with closing(connect()) as first, closing(connect()) as second:
        first.cursor().execute("CREATE TABLE grades AS SELECT 20")
        for path in tmp_path.glob("cacao.sqlite3*"):
            path.chmod(0o644)
        assert second.cursor().execute("SELECT * FROM grades").fetchall() == [(20,)]
        assert modes(tmp_path) == [0o640] * 3
