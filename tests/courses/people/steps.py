import re

from django.test import Client

from courses.models import User
from tests.factories import PASSWORD, client_for

NEW_PASSWORD = "another long password"


def links_in(text):
    """The paths of the secret links in a page or a mail."""
    return re.findall(r"https?://[^/\s]+(/(?:invitations|password)/[\w-]+/)", text)


def people_path(course, rest=""):
    return f"/courses/{course.slug}/people/{rest}"


def invite(instructor, role="student", **fields):
    data = {"role": role, "last_name": "Guest", **fields}
    (path,) = links_in(client_for(instructor.user).post(people_path(instructor.course, "invite/"), data).text)
    return path


def sign_up(path, username="newcomer", client=None, **fields):
    data = {"first_name": "Zoé", "last_name": "Noël", "password1": PASSWORD, "password2": PASSWORD}
    return (client or Client()).post(path, data | {"username": username, **fields})


def choose_password(path, client=None, **fields):
    return (client or Client()).post(path, {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD, **fields})


def lms_user(**fields):
    return User.objects.create_user("from-lms", **fields)


def roles(course):
    return dict(course.enrolments.values_list("user__username", "role"))
