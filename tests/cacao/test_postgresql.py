from courses.models import User
from tests.factories import make_user


def test_a_query_may_have_more_values_than_the_protocol_binds(db):
    user = make_user("100%'s")
    names = [user.username, *map(str, range(70_000))]
    assert list(User.objects.filter(username__in=names)) == [user]
