import pytest

from courses.models import ApiToken
from tests.factories import CACAO, api_client_for, make_user


def put(enrolment, source, slug="new"):
    url = f"/api/v1/courses/{enrolment.course.slug}/exercises/{slug}"
    return api_client_for(enrolment.user).put(url, source, "application/json")


def get(enrolment, user=None):
    return api_client_for(user or enrolment.user).get(f"/api/v1/courses/{enrolment.course.slug}/exercises/new")


def test_only_a_change_makes_a_version(instructor):
    replies = [put(instructor, CACAO), put(instructor, get(instructor).json()), put(instructor, CACAO | {"title": "B"})]
    assert [(each.status_code, each.json()["version"]) for each in replies] == [(201, 1), (200, 1), (200, 2)]
    first = instructor.course.exercises.get().versions.first()
    assert first.spec == CACAO
    with pytest.raises(TypeError):
        first.save()


def test_a_student_gets_neither_the_reference_nor_a_draft(instructor, student):
    put(instructor, CACAO | {"draft": True})
    assert get(student).status_code == 404
    put(instructor, CACAO)
    assert get(student).json()["title"] == CACAO["title"]
    assert CACAO["language"] not in get(student).text
    assert get(student, make_user()).status_code == 404


def test_only_instructors_put(student, assistant):
    assert [put(each, CACAO).status_code for each in (student, assistant)] == [403, 403]


@pytest.mark.parametrize(
    "change", [{"language": "a(("}, {"langauge": "a"}, {"max_states": 2}, {"draft": "perhaps"}, {"title": "\0"}]
)
def test_a_broken_exercise_is_a_422_that_names_the_field(instructor, change):
    reply = put(instructor, CACAO | change)
    assert (reply.status_code, reply.json()["field"]) == (422, *change)
    assert not instructor.course.exercises.exists()


def test_a_slug_that_is_too_long_is_refused(instructor):
    assert put(instructor, CACAO, "x" * 81).status_code == 422


def test_a_token_is_needed_and_is_not_stored(client, student, exercise):
    url, token = f"/api/v1/courses/{student.course.slug}/exercises/{exercise.slug}", ApiToken.issue(student.user)
    assert token not in str(ApiToken.objects.values().get())
    assert client.get(url).status_code == 401
    assert client.get(url, headers={"Authorization": f"Bearer {token}x"}).status_code == 401
    assert client.get(url, headers={"Authorization": f"Bearer {token}"}).status_code == 200
    student.user.is_active = False
    student.user.save()
    assert client.get(url, headers={"Authorization": f"Bearer {token}"}).status_code == 401


def test_an_unknown_address_is_json_in_the_api_and_a_page_elsewhere(client, db):
    reply = client.get("/api/v1/exercices")
    assert (reply.status_code, reply.json()["code"]) == (404, "not-found")
    page = client.get("/exercices")
    assert (page.status_code, page["Content-Type"]) == (404, "text/html; charset=utf-8")
