import pytest
from django.urls import reverse

from tests.courses.access.school import parameters
from tests.courses.access.test_access import NAMES


def test_an_id_past_64_bits_is_no_server_error(school):
    numbered = {name: ids for name in NAMES if (ids := [each for each in parameters(name) if each.endswith("_id")])}
    statuses = {
        school.visitors[who].ask(method, school.path(name, **dict.fromkeys(ids, 2**63))).status
        for name, ids in numbered.items()
        for who in ("instructor", "administrator")
        for method in ("GET", "POST")
    }
    assert 404 in statuses
    assert max(statuses) < 500


@pytest.mark.django_db
def test_a_very_long_username_is_refused_with_its_limit(client):
    reply = client.post(reverse("sign-in"), {"username": "a" * 60_000, "password": "any"})
    assert "at most 254 characters" in reply.text
