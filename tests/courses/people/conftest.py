import pytest

from tests.factories import make_user


@pytest.fixture
def administrator(db):
    return make_user(is_superuser=True)


@pytest.fixture
def with_mail(settings):
    settings.SENDS_MAIL, settings.PUBLIC_URL = True, "https://cacao.example.edu"
