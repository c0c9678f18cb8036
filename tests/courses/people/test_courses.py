import pytest
from django.test import Client

from courses.models import Course, Role, Submission, User
from courses.models.links import Invitation, SiteRight
from courses.pipeline.submitting import submit
from tests.courses.people.steps import invite, people_path, roles
from tests.factories import RIGHT, api_client_for, client_for, enrol, make_course, make_user


def test_who_opens_which_page(client, instructor, assistant, student, administrator):
    course, stranger = instructor.course, enrol(make_course(), Role.INSTRUCTOR)
    invite(instructor)
    pk, site = Invitation.objects.get().pk, Invitation(right=SiteRight.CREATE_COURSES)
    site.issue()
    readers = [client_for(each.user) for each in (instructor, assistant, student, stranger)]
    readers += [client_for(administrator), client]
    changing = ["invite/", "import/", "invitations/", f"invitations/{pk}/", f"{student.user_id}/"]
    settings = [f"/courses/{course.slug}/settings/{rest}" for rest in ("", "delete/")]
    users = ["", "invite/", f"invitations/{site.pk}/", f"{student.user_id}/", f"{student.user_id}/erase/"]
    table = [
        ([people_path(course)], [200, 200, 403, 404, 404, 302]),
        ([people_path(course, rest) for rest in changing] + settings, [200, 403, 403, 404, 404, 302]),
        (["/new-course/"] + [f"/users/{rest}" for rest in users], [403, 403, 403, 403, 200, 302]),
        (["/account/", "/account/password/", "/account/tokens/", "/account/data/"], [200] * 5 + [302]),
    ]
    for paths, statuses in table:
        for path in paths:
            for reader, status in zip(readers, statuses, strict=True):
                assert reader.get(path).status_code == status, path
                assert status == 200 or reader.post(path).status_code == status, path
    refused = [reader.post(people_path(course, "join-code/")).status_code for reader in readers[1:5]]
    assert refused == [403, 403, 404, 404]


def test_tabs_follow_the_role(instructor, assistant):
    pages = [client_for(each.user).get(people_path(each.course)).text for each in (instructor, assistant)]
    assert [">Settings<" in page for page in pages] == [True, False]
    assert 'aria-current="page">People' in pages[1]


def test_a_new_course_has_its_instructor_a_free_address_and_a_join_link(db):
    client = client_for(make_user("ada", is_course_creator=True))
    for title in ("Théorie des langages", "Théorie des langages", "形式言語"):
        created = client.post("/new-course/", {"title": title, "time_zone": "Europe/Paris"})
        assert "/join/" in client.get(created.url + "people/").text
    assert {course.slug for course in Course.objects.all()} == {
        "theorie-des-langages",
        "theorie-des-langages-2",
        "course",
    }
    assert roles(Course.objects.first()) == {"ada": "instructor"}


def test_settings(instructor):
    client, path = client_for(instructor.user), f"/courses/{instructor.course.slug}/settings/"
    client.post(path, {"title": "Langages", "time_zone": "Europe/Paris"})
    assert "field-error" in client.post(path, {"title": "Other", "time_zone": "Mars"}).text
    assert Course.objects.values_list("title", "time_zone").get() == ("Langages", "Europe/Paris")


def test_deleting_needs_confirmation_and_keeps_accounts(instructor, student, exercise):
    submit(student, exercise.slug, RIGHT)
    User.objects.update(first_course=student.course)
    client, path = client_for(instructor.user), f"/courses/{instructor.course.slug}/settings/delete/"
    assert "1 answer." in client.post(path, {"confirmation": "yes"}).text
    client.post(path, {"confirmation": instructor.course.slug})
    assert (Course.objects.count(), Submission.objects.count(), User.objects.count()) == (0, 0, 2)


def test_a_removed_student_is_out_and_their_work_stays(instructor, student, exercise):
    submission = submit(student, exercise.slug, RIGHT)
    client_for(instructor.user).post(people_path(student.course, f"{student.user_id}/"), {"remove": ""})
    assert client_for(student.user).get(exercise.get_absolute_url()).status_code == 404
    assert client_for(instructor.user).get(submission.get_absolute_url()).status_code == 200


@pytest.mark.parametrize("leaving", [{"remove": ""}, {"role": "assistant"}])
def test_the_last_instructor_stays_until_there_is_another(instructor, student, leaving):
    client, course = client_for(instructor.user), instructor.course
    own = people_path(course, f"{instructor.user_id}/")
    assert "needs an instructor" in client.post(own, leaving, follow=True).text
    client.post(people_path(course, f"{student.user_id}/"), {"role": "instructor"})
    assert client.post(own, leaving).url == "/"
    assert [name for name, role in roles(course).items() if role == "instructor"] == [student.user.username]


def test_an_outsider_cannot_be_given_a_role(instructor):
    path = people_path(instructor.course, f"{make_user().pk}/")
    assert client_for(instructor.user).post(path, {"role": "student"}).status_code == 404


def test_the_api_creates_lists_and_gets_courses(course):
    client = api_client_for(make_user(is_course_creator=True))

    def create(client=client, **body):
        return client.post("/api/v1/courses", body, "application/json")

    wanted = {"slug": "l2", "title": "L2", "time_zone": "UTC", "role": "instructor"}
    assert (create(title="L2").json(), client.get("/api/v1/courses/l2").json()) == (wanted, wanted)
    assert create(title="A", slug=course.slug).json()["code"] == "slug-taken"
    for body in ({"title": " "}, {"title": "a\0"}, {"title": "A", "time_zone": "Mars"}, {"title": "A", "slug": "a/b"}):
        assert create(**body).status_code == 422
    assert create(api_client_for(make_user()), title="A").status_code == 403
    assert client.get("/api/v1/courses").json() == {"items": [wanted], "count": 1}
    assert client.get(f"/api/v1/courses/{course.slug}").status_code == 404
    assert Client().get("/api/v1/courses").status_code == 401


def test_the_api_pages_through_members_for_staff(assistant, student):
    path, client = f"/api/v1/courses/{student.course.slug}/members", api_client_for(assistant.user)
    for _ in range(100):
        enrol(student.course)
    page = client.get(path, {"limit": 1, "offset": 1}).json()
    assert (page["count"], [each["username"] for each in page["items"]]) == (102, [student.user.username])
    assert [len(client.get(path, query).json()["items"]) for query in ({}, {"limit": 1000})] == [100, 102]
    assert {client.get(path, query).status_code for query in ({"limit": 1001}, {"offset": 10**30})} == {422}
    assert api_client_for(student.user).get(path).status_code == 403
