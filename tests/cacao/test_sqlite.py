import fcntl
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db.utils import ConnectionHandler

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
