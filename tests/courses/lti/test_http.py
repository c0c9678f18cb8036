"""The one way out. The guard's tests use a stand-in resolver and transport, and make no connection."""

import json
import ssl
import threading
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

import pytest
import requests
from cryptography import x509
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding

from courses.lti import http
from courses.lti.problems import Problem
from tests.courses.lti import steps
from tests.courses.lti.conftest import pem
from tests.courses.lti.lms.records import rsa_key
from tests.courses.lti.lms.server import Reply, serve

PUBLIC = "93.184.215.14"


class Network:
    """`names` resolve as the test says, and every request is answered with `reply`."""

    def __init__(self):
        self.names, self.sent, self.status, self.reply = {"lms.example": [PUBLIC]}, [], 200, {}

    def resolve(self, host):
        return self.names.get(host, [host])

    def transport(self, request, address):
        self.sent.append((request, address))
        response = requests.Response()
        response.status_code = self.status
        response.headers["Location"] = "https://10.0.0.1/"
        return response, json.dumps(self.reply).encode()


@pytest.fixture
def network(monkeypatch):
    stand_in = Network()
    monkeypatch.setattr(http, "resolve", stand_in.resolve)
    monkeypatch.setattr(http, "transport", stand_in.transport)
    return stand_in


@pytest.fixture
def answering(settings):
    """The address of a loopback server that answers with the function given."""
    settings.LTI_ALLOW_PRIVATE = True
    servers = []

    def start(answer, tls=None):
        servers.append(serve(answer, tls))
        return f"http://127.0.0.1:{servers[-1].server_port}/"

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture
def tls(tmp_path, monkeypatch):
    """A server's side of TLS, with a certificate for lms.localhost that the site trusts."""
    key, name, now = rsa_key("first"), x509.Name.from_rfc4514_string("CN=lms"), datetime.now(UTC)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(days=1), now + timedelta(days=1))
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.DNSName("lms.localhost")]), critical=False)
    file = tmp_path / "lms.pem"
    file.write_bytes(builder.sign(key, SHA256()).public_bytes(Encoding.PEM) + pem("first").encode())
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(file))
    monkeypatch.setenv("no_proxy", "*")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(file)
    return context


def register(client, address):
    return client.get("/lti/register", {"invitation": steps.invite().invitation, "openid_configuration": address})


def failure(*arguments, **options):
    with pytest.raises(Problem) as caught:
        http.call("GET", *arguments, **options)
    return caught.value


PRIVATE = "127.0.0.1 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 0.0.0.0 224.0.0.1 ::1 :: fe80::1 fd00::1"
DISGUISED = "::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1:: fec0::1"


@pytest.mark.parametrize("address", [*PRIVATE.split(), *DISGUISED.split()])
def test_registration_calls_no_name_that_has_a_private_address(db, client, network, address):
    network.names["lms.example"] = [PUBLIC, address]
    page = register(client, "https://lms.example/configuration")
    assert "CACAO_LTI_ALLOW_PRIVATE" in page.text
    assert network.sent == []


@pytest.mark.parametrize(
    "url",
    [
        "http://lms.example/",
        "ftp://lms.example/",
        "file:///nothing",
        "https://10.0.0.1/",
        "https://[::1]/",
        "https://lms.example@10.0.0.1/",
        "https://10.0.0.1\\@lms.example/",
        "https://lms.example:port/",
        "https://[/",
        "lms.example",
    ],
)
def test_registration_calls_only_plain_public_https_addresses(db, client, network, url):
    assert steps.refusal(register(client, url)) == "registration"
    assert network.sent == []


def test_the_addresses_in_a_configuration_are_guarded_too(db, client, network):
    network.names["inside.example"] = ["10.0.0.1"]
    network.reply = dict.fromkeys(
        ("issuer", "authorization_endpoint", "token_endpoint", "jwks_uri"), "https://lms.example"
    )
    network.reply["registration_endpoint"] = "https://inside.example/"
    assert steps.refusal(register(client, "https://lms.example/configuration")) == "registration"
    assert [request.url for request, _address in network.sent] == ["https://lms.example/configuration"]


def test_nothing_is_called_without_an_invitation(db, client, network):
    steps.invite()
    for invitation in ("", "guess"):
        page = client.get("/lti/register", {"invitation": invitation, "openid_configuration": "https://lms.example/"})
        assert steps.refusal(page) == "invitation"
    assert network.sent == []


def test_a_redirection_is_not_followed(network):
    network.status = 302
    assert failure("https://lms.example/").status == 302
    assert len(network.sent) == 1


def test_the_transport_is_given_the_address_that_was_checked(network):
    http.call("GET", "https://lms.example/keys")
    assert [address for _request, address in network.sent] == [PUBLIC]


def test_a_pinned_connection_still_names_and_verifies_the_host(answering, tls):
    def get(host):
        return http.transport(requests.Request("GET", f"https://{host}:{port}/").prepare(), "127.0.0.1")[1]

    port = urlsplit(answering(lambda request: Reply(body=request.headers["Host"]), tls)).port
    assert get("lms.localhost") == f"lms.localhost:{port}".encode()
    with pytest.raises(requests.exceptions.SSLError):
        get("other.localhost")


def test_the_setting_allows_http_and_private_addresses(network, settings):
    settings.LTI_ALLOW_PRIVATE = True
    assert http.call("GET", "http://10.0.0.1/").data == {}


def test_a_platform_that_hangs_is_given_up_on(answering, monkeypatch):
    monkeypatch.setattr(http, "TIMEOUT_SECONDS", 0.05)
    released = threading.Event()
    assert failure(answering(lambda request: released.wait(30) and Reply())).code == "unreachable"
    released.set()


def test_a_huge_reply_is_refused(answering):
    assert failure(answering(lambda request: Reply(body="x" * (17 << 20)))).code == "unreadable"


def test_an_error_that_quotes_a_token_is_kept_without_it(answering):
    url = answering(lambda request: Reply(400, {"error": f"{request.bearer} and eyJhbGciOi.eyJzdWIi.c2ln are bad"}))
    assert failure(url, token="s3cret").detail == "HTTP 400 … and … are bad"
