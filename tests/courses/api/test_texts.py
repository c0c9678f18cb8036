import pytest

from tests.factories import api_client_for


@pytest.mark.parametrize("path", ["/api/v1/courses", "/api/v1/courses/{slug}/assignments"])
@pytest.mark.parametrize(("title", "status"), [("\ud800", 422), ("a\udfffb", 422), ("a\0b", 422), ("Été 𝒜", 201)])
def test_a_title_that_cannot_be_stored_is_refused_by_name(instructor, path, title, status):
    instructor.user.is_course_creator = True
    instructor.user.save()
    client = api_client_for(instructor.user)
    reply = client.post(path.format(slug=instructor.course.slug), {"title": title}, "application/json")
    assert reply.status_code == status
    assert "title" in reply.text
