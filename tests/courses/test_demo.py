import pytest
from django.utils import translation

from courses import demo
from courses.models import Course
from grader.kinds import all_kinds

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def data_folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path


def sheets():
    return Course.objects.get(slug="demo").assignments.all()


def test_the_demo_is_a_sequence_of_open_sheets_with_every_kind():
    demo.install()
    exercises = [exercise for sheet in sheets() for exercise in sheet.exercises.all()]
    assert [exercise.slug for exercise in exercises] == [slug for _title, slugs in demo.SHEETS for slug in slugs]
    assert exercises[0].slug == "ends-in-cacao"
    assert {exercise.version.spec["kind"] for exercise in exercises} == set(all_kinds())
    assert not any(exercise.draft for exercise in exercises)
    assert {(sheet.opens_at, sheet.due_at, sheet.max_attempts) for sheet in sheets()} == {(None, None, None)}


def test_it_is_installed_once_in_the_language_of_the_first_start():
    with translation.override("fr"):
        passwords = demo.install()
    assert demo.install() == passwords
    assert len(sheets()) == len(demo.SHEETS)
    assert sheets()[0].title == "Mots et automates"
