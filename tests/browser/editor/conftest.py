import pytest

from tests.browser.editor.workbench import Workbench
from tests.factories import CACAO, make_exercise


@pytest.fixture
def open_editor(visit, new_page, student, page_errors):
    """Opens an exercise's page as a student, with any of Playwright's options."""

    def open_on(spec=CACAO, **options):
        page = new_page(**{"viewport": {"width": 1280, "height": 1000}, **options})
        return Workbench(visit(student.user, make_exercise(student.course, spec).get_absolute_url(), page))

    yield open_on
    # The browser logs every refusal, and these tests ask for many.
    page_errors[:] = [error for error in page_errors if "status of 422" not in error]


@pytest.fixture
def editor(open_editor):
    return open_editor()
