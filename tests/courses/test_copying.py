from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
from django.forms import model_to_dict

from courses.copying import copy_course, duplicate_exercise, free_slug
from courses.models import Role, Submission
from courses.publishing import publish, site_keys
from courses.submitting import submit
from tests.factories import CACAO, RIGHT, make_assignment, make_exercise

# 18:00 in Paris, in summer time.
DUE = datetime(2026, 10, 1, 16, tzinfo=UTC)


@pytest.fixture
def taught(course, student):
    course.time_zone = "Europe/Paris"
    course.save()
    first = make_exercise(course, slug="first", points=Decimal("2.5"))
    submit(student, "first", RIGHT)
    publish(course, "first", CACAO | {"title": "Second version", "personal": True, "solution": "now", "draft": True})
    make_assignment(course, first, due_at=DUE, max_attempts=3, position=4)
    make_exercise(course, slug="loose")
    return course


def test_a_copy_has_the_content_and_none_of_the_class(taught, instructor):
    copy = copy_course(taught, slug="next", title="Next", owner=instructor.user, shift=timedelta(0))
    assert (copy.slug, copy.title, copy.time_zone) == ("next", "Next", "Europe/Paris")
    assert list(copy.enrolments.values_list("user", "role")) == [(instructor.user.pk, Role.INSTRUCTOR)]
    assert not Submission.objects.filter(exercise__course=copy).exists()
    links = ["id", "course", "assignment"]
    assert model_to_dict(copy.assignments.get(), exclude=links) == model_to_dict(
        taught.assignments.get(), exclude=links
    )
    for old, new in zip(taught.exercises.all(), copy.exercises.all(), strict=True):
        assert model_to_dict(new, exclude=links) == model_to_dict(old, exclude=links)
        assert (new.version.spec, site_keys(new), new.versions.get().number) == (old.version.spec, site_keys(old), 1)
    assert [each.assignment for each in copy.exercises.all()] == [copy.assignments.get(), None]


@pytest.mark.parametrize(
    ("shift", "due"), [(timedelta(weeks=13), datetime(2026, 12, 31, 17, tzinfo=UTC)), (None, None)]
)
def test_dates_keep_their_hour_or_are_cleared(taught, shift, due):
    sheet = copy_course(taught, slug="next", title="Next", shift=shift).assignments.get()
    assert (sheet.opens_at, sheet.due_at) == (None, due)


def test_a_duplicate_is_a_draft_just_after_its_original(taught):
    first = taught.exercises.get(slug="first")
    first.draft = False
    copy = duplicate_exercise(first)
    assert [each.slug for each in taught.exercises.all()] == ["first", "first-2", "loose"]
    assert (copy.draft, copy.assignment, copy.points) == (True, first.assignment, first.points)
    assert (copy.version.spec, copy.submissions.count()) == (first.version.spec, 0)


def test_a_free_slug_is_never_too_long():
    assert free_slug("a" * 80, {"a" * 80, "a" * 78 + "-2"}) == "a" * 78 + "-3"
