"""Launch, deep linking and tokens against a platform that we did not write."""

import sys
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType, SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest
from cryptography.hazmat.primitives import serialization

from courses.lti import names, services
from courses.models import Exercise, Role, User
from courses.models.lti import Platform
from tests.courses.lti.conftest import pem
from tests.courses.lti.lms.modes import Moodle
from tests.courses.lti.lms.server import Reply
from tests.courses.lti.steps import SITE, Browser, Form, refusal


@pytest.fixture
def consumer_class(monkeypatch, settings):
    """Open edX's platform, with stand-ins for what it takes from the rest of Open edX."""
    installed = find_spec("lti_consumer")
    if installed is None:
        pytest.skip("Open edX's platform code is not installed: see requirements-platform.txt.")
    settings.PLATFORM_NAME = "Open edX"
    stand_ins = {
        "lti_consumer": {"__path__": installed.submodule_search_locations},
        "lti_consumer.utils": {
            "cache_lti_1p3_launch_data": lambda data: data.message_type,
            "get_data_from_cache": lambda key: SimpleNamespace(message_type=key),
            "check_token_claim": None,
        },
        "edx_django_utils.monitoring": {"function_trace": lambda name: lambda function: function},
    }
    for name, contents in stand_ins.items():
        monkeypatch.setitem(sys.modules, name, ModuleType(name))
        vars(sys.modules[name]).update(contents)
    return import_module("lti_consumer.lti_1p3.consumer").LtiAdvantageConsumer


@pytest.fixture
def edx(consumer_class, start_lms, client):
    """Its keys and tokens are served over HTTP."""
    host = start_lms(Moodle)
    urls = {name: f"{host.url}/{name}" for name in ("auth_url", "token_url", "jwks_url")}
    row = Platform.objects.create(name="Open edX", issuer="https://edx.example", client_id="cacao", **urls)
    launch_url, login_url = (f"{SITE}/lti/{row.slug}/{name}" for name in ("launch", "login"))
    tool_key = jwt.PyJWK(client.get("/lti/jwks").json()["keys"][0]).key
    tool_pem = tool_key.public_bytes(serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo)
    consumer = consumer_class(
        row.issuer, login_url, launch_url, "cacao", "1", pem("first"), "k", [launch_url], tool_pem
    )
    consumer.row = row
    consumer.set_context_claim("course-v1:U+AUT+2027", context_title="Automata")
    consumer.set_resource_link_claim("block-v1:U+AUT+2027+type@lti_consumer+block@1")
    consumer.enable_deep_linking(launch_url, "https://edx.example/picked")

    def answer(request):
        is_for_keys = request.method == "GET"
        return Reply(body=consumer.get_public_keyset() if is_for_keys else consumer.access_token(request.form))

    host.interfere = answer
    return consumer


def answer_login(edx, browser, role, message_type):
    edx.set_user_data(f"id-of-{role}", role, full_name="Noam Chomsky")
    data = SimpleNamespace(user_id=f"id-of-{role}", external_user_id=None, message_type=message_type)
    page = browser.get(edx.prepare_preflight_url(data), headers={"Sec-Fetch-Dest": "document"})
    return edx.generate_launch_request(dict(parse_qsl(urlsplit(page.url).query)))


def test_deep_linking_then_a_launch(edx):
    browser = Browser(None)
    picker = browser.post(edx.launch_url, answer_login(edx, browser, "instructor", "LtiDeepLinkingRequest"))
    form = Form(browser.resume(picker, "pick", item="library:ends-in-cacao"))
    assert form.action == "https://edx.example/picked"
    (item,) = edx.check_and_decode_deep_linking_token(form.fields["JWT"])

    edx.set_dl_content_launch_parameters(item["url"], item["custom"])
    fields = answer_login(edx, browser, "student", "LtiResourceLinkRequest")
    assert browser.post(item["url"], fields).url == Exercise.objects.get().get_absolute_url()
    student = User.objects.get(lms_identity__lms_id="id-of-student")
    assert (str(student), student.enrolments.get().role) == ("Noam Chomsky", Role.STUDENT)
    assert refusal(browser.post(item["url"], fields)) == "replayed"


@pytest.mark.parametrize("scope", names.SCOPES)
def test_tokens(edx, scope):
    token = services.access_token(edx.row, scope)
    assert [each for each in names.SCOPES if edx.check_token(token, [each])] == [scope]
