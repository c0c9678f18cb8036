import pytest

from tests.browser.editor.workbench import Workbench
from tests.factories import CACAO, make_exercise


@pytest.fixture
def open_editor(visit, new_page, student, expected_errors):
    """Opens an exercise's page as a student, with any of Playwright's options."""

    def open_on(spec=CACAO, **options):
        page = new_page(**{"viewport": {"width": 1280, "height": 1000}, **options})
        return Workbench(visit(student.user, make_exercise(student.course, spec).get_absolute_url(), page))

    yield open_on
    # The browser logs every refusal, and these tests ask for many.
    expected_errors.append("status of 422")


@pytest.fixture
def editor(open_editor):
    return open_editor()
