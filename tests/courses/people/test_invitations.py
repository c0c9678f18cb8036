from concurrent.futures import ThreadPoolExecutor
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connections
from django.test import Client
from django.utils import timezone

from courses.models import Role, User
from courses.models.links import Invitation
from courses.people import invitations
from tests.courses.people.steps import invite, links_in, lms_user, people_path, roles, sign_up
from tests.factories import client_for, enrol, make_course, make_user


def admin_command(*arguments):
    call_command("admin", *arguments, stdout=(output := StringIO()))
    return output.getvalue()


def test_the_first_administrator_comes_from_the_latest_link_once(db):
    (old,), (path,) = links_in(admin_command()), links_in(admin_command())
    assert sign_up(old).status_code == 404
    assert sign_up(path).url == "/"
    assert User.objects.get().is_administrator
    assert sign_up(path, "second").status_code == 404
    with pytest.raises(CommandError, match="already an administrator"):
        admin_command()


def test_the_command_promotes_a_user_and_that_ends_the_first_link(db):
    path, user = invitations.invite_first_administrator(), make_user()
    admin_command(user.username)
    assert User.objects.get().is_administrator
    assert sign_up(path).status_code == 404
    with pytest.raises(CommandError, match="LMS"):
        admin_command(lms_user().username)


def test_an_administrator_invites_someone_who_may_create_courses(administrator):
    (path,) = links_in(client_for(administrator).post("/users/invite/", {"email": "ada@example.edu"}).text)
    assert 'value="ada"' in Client().get(path).text
    sign_up(path)
    user = User.objects.get(username="newcomer")
    assert (user.may_create_courses, user.is_administrator) == (True, False)


def test_an_lms_account_gets_no_right_on_the_site(administrator):
    (path,) = links_in(client_for(administrator).post("/users/invite/", {"last_name": "A"}).text)
    user = lms_user()
    assert "comes from an LMS" in client_for(user).post(path).text
    assert client_for(administrator).post(f"/users/{user.pk}/", {"is_superuser": "on"}).status_code == 403
    user.refresh_from_db()
    assert (user.is_course_creator, user.is_superuser) == (False, False)
    assert sign_up(path).status_code == 302
    for password in ("", "!unusable"):
        flagged = User(password=password, is_superuser=True, is_course_creator=True)
        assert (flagged.is_administrator, flagged.may_create_courses) == (False, False)


@pytest.mark.parametrize("role", Role.values)
def test_an_invitation_works_once_and_only_its_digest_is_kept(instructor, role):
    path = invite(instructor, role)
    assert path.split("/")[2] not in str(list(Invitation.objects.values()))
    client = Client()
    assert sign_up(path, client=client).url == instructor.course.get_absolute_url()
    assert client.get(instructor.course.get_absolute_url()).status_code == 200
    assert roles(instructor.course)["newcomer"] == role
    assert not User.objects.get(username="newcomer").may_create_courses
    assert sign_up(path, "second").status_code == 404


def test_a_used_invitation_leads_its_user_back_and_admits_nobody(instructor, student):
    path, client = invite(instructor), Client()
    sign_up(path, client=client)
    assert client.get(path).url == instructor.course.get_absolute_url()
    assert client_for(student.user).get(path).status_code == 404
    instructor.course.enrolments.filter(user__username="newcomer").delete()
    assert client.post(path).url == "/"
    assert "newcomer" not in roles(instructor.course)


def test_parallel_requests_cannot_share_an_invitation(transactional_db):
    path = invite(enrol(make_course(), Role.INSTRUCTOR))

    def attempt(number):
        try:
            return sign_up(path, f"rival{number}").status_code
        finally:
            connections.close_all()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(attempt, range(4))).count(302) == 1
    assert User.objects.filter(username__startswith="rival").count() == 1


def test_an_existing_user_must_accept(instructor):
    user = make_user(email="ada@example.edu")
    path = invite(instructor, email=user.email)
    client_for(user).get(path)
    assert user.username not in roles(instructor.course)
    client_for(user).post(path)
    assert roles(instructor.course)[user.username] == "student"


def test_an_invitation_raises_a_role_but_never_lowers_one(instructor, student):
    path = invite(instructor, "assistant")
    client_for(instructor.user).post(path)
    client_for(student.user).post(path)
    assert roles(instructor.course) == {instructor.user.username: "instructor", student.user.username: "assistant"}


@pytest.mark.parametrize("mistake", [{"username": "TAKEN"}, {"password1": "password", "password2": "password"}])
def test_a_refused_form_leaves_the_invitation_unused(instructor, mistake):
    make_user("taken")
    path = invite(instructor)
    assert "field-error" in sign_up(path, **mistake).text
    assert sign_up(path).status_code == 302


def test_expired_renewed_and_withdrawn_links_stop_working(instructor):
    expired, client = invite(instructor), client_for(instructor.user)
    Invitation.objects.update(expires_at=timezone.now())
    assert Client().get(expired).status_code == 404
    assert "Expired" in client.get(people_path(instructor.course)).text
    page = people_path(instructor.course, f"invitations/{Invitation.objects.get().pk}/")
    (renewed,) = links_in(client.post(page).text)
    assert [Client().get(path).status_code for path in (expired, renewed)] == [404, 200]
    client.post(page, {"withdraw": ""})
    assert Client().get(renewed).status_code == 404


def test_renewing_for_all_students_leaves_the_staff_links(instructor):
    student, assistant = invite(instructor), invite(instructor, "assistant")
    (renewed,) = links_in(client_for(instructor.user).post(people_path(instructor.course, "invitations/")).text)
    assert [Client().get(path).status_code for path in (student, assistant, renewed)] == [404, 200, 200]


def test_staff_invitations_end_with_their_issuers_rights(instructor, administrator):
    student, staff = invite(instructor), invite(instructor, "instructor")
    (creator,) = links_in(client_for(administrator).post("/users/invite/", {"last_name": "A"}).text)
    instructor.delete()
    User.objects.update(is_superuser=False)
    assert [Client().get(path).status_code for path in (student, staff, creator)] == [200, 404, 404]


def test_an_invitation_is_out_of_reach_from_another_course(instructor):
    invite(instructor)
    other = enrol(make_course(), Role.INSTRUCTOR)
    page = people_path(other.course, f"invitations/{Invitation.objects.get().pk}/")
    assert client_for(other.user).post(page).status_code == 404
