import pytest

import grader
from grader.kinds import all_kinds
from tests.factories import client_for, make_exercise

FORM = {"slug": "new", "spec-alphabet": "a, b", "spec-language": "a*b"}


def post(enrolment, data):
    return client_for(enrolment.user).post(f"/courses/{enrolment.course.slug}/new-exercise/dfa/", data)


def test_an_instructor_posts_an_exercise(instructor):
    reply = post(instructor, FORM | {"spec-require": ["minimal", "complete"], "spec-translations.fr.title": "Titre"})
    exercise = instructor.course.exercises.get()
    assert reply.url == exercise.get_absolute_url()
    assert exercise.version.spec == {
        "kind": "dfa",
        "alphabet": "a, b",
        "language": "a*b",
        "require": "minimal, complete",
        "translations": {"fr": {"title": "Titre"}},
    }


@pytest.mark.parametrize(("field", "text"), [("language", "a*c"), ("alphabet", ""), ("max_states", "1")])
def test_what_is_wrong_is_said_beside_its_field(instructor, field, text):
    widgets = post(instructor, FORM | {f"spec-{field}": text}).context["widgets"]
    assert [(widget.field["name"], widget.value) for widget in widgets if widget.error] == [(field, text)]
    assert not instructor.course.exercises.exists()


def test_a_new_exercise_never_replaces_another(instructor, exercise):
    assert "already has an exercise" in post(instructor, FORM | {"slug": exercise.slug}).text
    assert exercise.versions.count() == 1


def test_only_instructors_author(student, assistant):
    assert [post(each, FORM).status_code for each in (student, assistant)] == [403, 403]


@pytest.mark.parametrize("kind", all_kinds())
def test_saving_an_untouched_form_makes_no_version(instructor, kind):
    exercise, client = make_exercise(instructor.course, grader.generate(kind, 1)), client_for(instructor.user)
    url = exercise.get_absolute_url() + "edit/"
    reply = client.post(url, {widget.name: widget.value for widget in client.get(url).context["widgets"]})
    assert reply.status_code == 302
    assert exercise.versions.count() == 1
