"""Dynamic registration over HTTP, and the administrator's pages."""

import json

import pytest

from courses.models.lti import Platform
from tests.courses.lti import steps
from tests.courses.lti.conftest import canvas_only, moodle_only
from tests.courses.lti.lms.modes import Canvas, Moodle
from tests.courses.lti.lms.server import Reply
from tests.factories import client_for, make_user


@pytest.fixture
def administrator(db):
    return client_for(make_user(is_superuser=True))


def test_one_invitation_registers_a_platform_once(start_lms, mode, administrator, client):
    lms = start_lms(mode)
    address = administrator.post("/lti/", {"name": "Ours"}, follow=True).context["invitation_url"]
    assert "This address is for your LMS" in client.get(address).text
    address += "&" + "&".join(f"{name}={value}" for name, value in lms.registration_query().items())

    page = client.get(address)
    assert "registered.js" in page.text
    assert lms.url in page["Content-Security-Policy"]
    platform = Platform.objects.get()
    assert (platform.issuer, platform.client_id, platform.token_audience) == (lms.issuer, lms.client_id, "")
    assert lms.tool["initiate_login_uri"] == f"{steps.SITE}/lti/{platform.slug}/login"
    assert steps.refusal(client.get(address)) == "invitation"


@moodle_only
def test_moodle_gives_its_deployment_id(lms):
    assert lms.row.deployments.get().lms_id == lms.deployment_id


def test_the_domain_keeps_the_port_of_the_public_address(start_lms, settings):
    settings.PUBLIC_URL = "https://cacao.example:8443"
    lms = start_lms(Moodle)
    steps.connect(lms)
    assert lms.tool["jwks_uri"] == "https://cacao.example:8443/lti/jwks"


@pytest.mark.parametrize(
    ("address", "is_warned"),
    [("http://localhost", True), ("https://cacao.example:8443", True), ("https://cacao.example", False)],
)
def test_the_page_warns_of_an_address_that_moodle_would_not_call(administrator, settings, address, is_warned):
    settings.PUBLIC_URL = address
    assert ("HTTP security" in administrator.post("/lti/", {"name": "Ours"}, follow=True).text) == is_warned


def test_a_platform_may_give_no_token_and_its_own_audience(start_lms):
    lms = start_lms(Moodle)
    lms.registration_token, lms.OFFER = "", {"authorization_server": "https://auth.example/token"}
    assert steps.connect(lms).token_audience == "https://auth.example/token"
    assert not any("Authorization" in request.headers for request in lms.requests)


def test_an_invitation_expires(start_lms, wait):
    lms, platform = start_lms(Moodle), steps.invite()
    wait(8 * 24 * 3600)
    assert steps.refusal(steps.register(lms, platform)) == "invitation"


@pytest.mark.parametrize(
    ("path", "reply", "shown"),
    [
        ("/configuration", Reply(0), "could not be reached"),
        ("/configuration", Reply(200, "<html>"), "authorization_endpoint"),
        ("/registration", Reply(400, {"error": "token_already_used"}), "token_already_used"),
        ("/registration", Reply(401, "missing_registration_token"), "missing_registration_token"),
        ("/registration", Reply(200, []), "client_id"),
    ],
)
def test_a_failure_is_explained_and_keeps_the_invitation(start_lms, caplog, path, reply, shown):
    lms, platform = start_lms(Canvas), steps.invite()
    lms.interfere = lambda request: request.path == path and reply
    assert shown in steps.register(lms, platform).text
    assert platform.invitation not in caplog.text
    assert lms.registration_token not in caplog.text
    lms.interfere = None
    assert steps.register(lms, platform).status_code == 200


@moodle_only
def test_a_new_invitation_keeps_the_users_but_not_for_another_lms(lms, start_lms, administrator, link, teacher):
    administrator.post(f"/lti/platforms/{lms.row.slug}/invitation/")
    assert steps.refusal(steps.register(start_lms(Moodle), Platform.objects.get())) == "another-lms"
    lms.client_id = "another-client"
    assert steps.register(lms, Platform.objects.get()).status_code == 200
    assert steps.Browser(lms).launch(teacher, link).context["user"] == steps.account(teacher)


@canvas_only
def test_registering_by_hand(lms, administrator, lms_course, teacher):
    page = administrator.post("/lti/", {"name": "By hand"}, follow=True)
    key = json.loads(page.context["canvas_key"])
    assert all(key[name] in page.text for name in ("oidc_initiation_url", "target_link_uri", "public_jwk_url"))
    lms.tool |= {"initiate_login_uri": key["oidc_initiation_url"], "redirect_uris": [key["target_link_uri"]]}
    typed = {
        "name": "By hand",
        "issuer": f" {lms.issuer} ",
        "client_id": lms.client_id,
        "jwks_url": f"{lms.url}/keys",
        "token_url": f"{lms.url}/token",
        "auth_url": f"{lms.url}/auth",
        "other_origins": "https://school.example/courses/1, https://Other.example",
        "enabled": "on",
    }
    address = page.request["PATH_INFO"]
    assert "not a whole address" in administrator.post(address, typed | {"auth_url": "lms.example/auth"}).text
    assert administrator.post(address, typed, follow=True).context["invitation_url"] == ""

    picker = steps.Browser(lms).launch(teacher, lms_course)
    assert "Choose exercises" in picker.text
    assert "https://school.example https://other.example" in picker["Content-Security-Policy"]


@moodle_only
def test_a_platform_that_was_used_is_turned_off_and_not_deleted(lms, link, administrator, visitor, teacher):
    for platform in (lms.row, steps.invite()):
        administrator.post(f"/lti/platforms/{platform.slug}/delete/")
    assert list(Platform.objects.all()) == [lms.row]
    Platform.objects.update(enabled=False)
    assert steps.refusal(visitor.post(lms.tool["initiate_login_uri"], lms.login(teacher, link))) == "unknown-platform"


def test_only_administrators_manage_platforms(instructor):
    client, own = client_for(instructor.user), f"/lti/platforms/{steps.invite().slug}/"
    for path in ("/lti/", "/lti/keys/", own, own + "invitation/", own + "delete/"):
        assert client.post(path, {"name": "Mine"}).status_code == 403
