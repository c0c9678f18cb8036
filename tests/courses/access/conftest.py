import pytest
from django.test import modify_settings

from tests.courses.access.school import School, undone


@pytest.fixture(scope="module")
def school(django_db_setup, django_db_blocker):
    """Built once for a module, inside a transaction that each test's own is nested in."""
    # Looking for a static file at each address would take much of the time.
    lean = modify_settings(MIDDLEWARE={"remove": "whitenoise.middleware.WhiteNoiseMiddleware"})
    with lean, django_db_blocker.unblock(), undone():
        yield School()
