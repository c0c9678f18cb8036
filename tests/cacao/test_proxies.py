import json

import pytest
from axes.models import AccessAttempt

from tests.processes import cacao

BEHIND = {"CACAO_PROXIES": 1, "CACAO_PUBLIC_URL": "https://cacao.example.edu"}
# Django's test client calls the site in its own process: nothing is sent anywhere.
_VISITS = """
import json
from django.test import Client
client = Client(headers={"Host": "localhost"})
plain, health = client.get("/sign-in/"), client.get("/healthz")
secure = client.get("/sign-in/", headers={"X-Forwarded-Proto": "https"})
cookie = secure.cookies["csrftoken"]
print(json.dumps([plain["Location"], health.json(), secure["Strict-Transport-Security"], cookie["secure"]]))
"""


def test_the_deployment_check_is_clean_behind_a_proxy_and_only_there():
    check = ("check", "--deploy", "--fail-level", "WARNING")
    done = cacao(*check, **BEHIND)
    assert done.returncode == 0, done.stderr
    assert cacao(*check).returncode == 1


def test_https_is_enforced_except_for_health_checks():
    done = cacao("shell", "--no-imports", "--command", _VISITS, **BEHIND, DATABASE_URL="")
    location, health, strict, is_secure = json.loads(done.stdout)
    assert (location, health["database"]) == ("https://cacao.example.edu/sign-in/", True)
    assert (strict, is_secure) == ("max-age=31536000", True)


@pytest.mark.parametrize(
    ("proxies", "header", "address"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1", "192.0.2.1"),
        (1, "192.0.2.66, 192.0.2.1:4711", "192.0.2.1"),
        (2, "192.0.2.66, [2001:db8::1]:4711, 192.0.2.9", "2001:db8::1"),
        (2, "192.0.2.66", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
    ],
)
def test_a_wrong_password_counts_against_the_address_that_the_proxy_saw(client, db, settings, proxies, header, address):
    settings.PROXIES = proxies
    client.post("/sign-in/", {"username": "someone", "password": "wrong"}, headers={"X-Forwarded-For": header})
    assert AccessAttempt.objects.get().ip_address == address
