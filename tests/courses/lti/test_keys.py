from datetime import timedelta

import jwt
import pytest

from courses.lti import keys
from tests.factories import client_for, make_user

DAY = timedelta(days=1).total_seconds()


@pytest.fixture
def administrator(db):
    return client_for(make_user(is_superuser=True))


def published(client):
    return [key["kid"] for key in client.get("/lti/jwks").json()["keys"]]


def signer():
    return jwt.get_unverified_header(keys.sign({}))["kid"]


def test_the_key_set_verifies_our_tokens_and_holds_nothing_private(db, client):
    (key,) = client.get("/lti/jwks").json()["keys"]
    assert key.keys() == {"kty", "kid", "alg", "use", "n", "e"}
    assert (key["alg"], key["use"]) == ("RS256", "sig")
    assert jwt.decode(keys.sign({"sub": "us"}), jwt.PyJWK(key), ["RS256"])["sub"] == "us"


def test_rotation_overlaps_on_both_sides(administrator, client, wait):
    (old,) = published(client)
    administrator.post("/lti/keys/")
    new = published(client)[0]
    assert (published(client), signer()) == ([new, old], old)
    wait(DAY + 1)
    assert (published(client), signer()) == ([new, old], new)
    wait(DAY)
    assert (published(client), signer()) == ([new], new)


def test_leaked_keys_go_at_once(administrator, client):
    (old,) = published(client)
    administrator.post("/lti/keys/", {"leaked": "on"})
    assert published(client) == [signer()] != [old]
