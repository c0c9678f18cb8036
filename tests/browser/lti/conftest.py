"""The site is on localhost and the platform on 127.0.0.1: two sites, to a browser."""

import pytest
from playwright.sync_api import expect

from tests.courses.lti import steps
from tests.courses.lti.conftest import learner, lms_course, mode, start_lms, teacher

__all__ = ["learner", "lms_course", "mode", "start_lms", "teacher"]


@pytest.fixture
def strict_page(new_page):
    """Opens a page of a browser that blocks third-party cookies."""

    def open_page(**options):
        page = new_page(**{"viewport": {"width": 1200, "height": 800}, **options})
        controls = (
            "enableThirdPartyCookieRestriction",
            "disableThirdPartyCookieMetadata",
            "disableThirdPartyCookieHeuristics",
        )
        tools = page.context.new_cdp_session(page)
        tools.send("Network.enable")
        tools.send("Network.setCookieControls", dict.fromkeys(controls, True))
        return page

    return open_page


@pytest.fixture
def lms(site, start_lms, mode, strict_page):
    """A platform that has registered the site, in a frame."""
    started, page = start_lms(mode), strict_page()
    page.goto(started.registration_page_url(f"{site}/lti/register?invitation={steps.invite().invitation}"))
    expect(page).to_have_title("Closed")
    return started
