import pytest

from tests.factories import make_exercise


@pytest.fixture
def open_exercise(visit, student):
    def open_spec(spec):
        return visit(student.user, make_exercise(student.course, spec).get_absolute_url())

    return open_spec
