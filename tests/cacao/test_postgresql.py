from django.db.utils import ConnectionHandler

from cacao import environment
from courses.models import User
from tests import daemons
from tests.factories import make_user


def test_a_query_may_have_more_values_than_the_protocol_binds(db):
    user = make_user("100%'s")
    names = [user.username, *map(str, range(70_000))]
    assert list(User.objects.filter(username__in=names)) == [user]


def test_large_values_are_compressed_quickly_unless_the_administrator_chose(monkeypatch, tmp_path, django_db_blocker):
    with daemons.postgres() as server, django_db_blocker.unblock():
        monkeypatch.setenv("DATABASE_URL", server.url)
        database = ConnectionHandler({"default": environment.database(tmp_path)})["default"]
        for method in ("lz4", "pglz"):
            with database.cursor() as cursor:
                cursor.execute("CREATE TEMPORARY TABLE answers AS SELECT repeat('p a q ', 100000) AS content")
                cursor.execute("SELECT pg_column_compression(content) FROM answers")
                assert cursor.fetchall() == [(method,)]
                cursor.execute("ALTER DATABASE postgres SET default_toast_compression = pglz")
            database.close()
