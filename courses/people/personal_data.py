"""Giving users their data, and erasing it. Both follow the relations to `User`, so a new table is never forgotten."""

import base64
from typing import Any

from axes.utils import reset as forget_sign_in_failures
from django.db import models, transaction
from django.utils.translation import gettext as _

from courses import practice
from courses.disclosure import visible_result
from courses.models import Course, Enrolment, Exercise, Role, Submission, User
from courses.people import membership
from courses.pipeline.submitting import Refused


def export(user: User) -> dict[str, Any]:
    """The rows that would be erased with the user.

    A row may hold a reference or withheld feedback, so it is only counted unless its model has a `personal_data()`
    method, which returns what its owner may see.
    """
    data: dict[str, Any] = {"format": 1, "account": _account(user)}
    for relation in User._meta.get_fields(include_hidden=True):
        if not isinstance(relation, models.ManyToOneRel) or relation.on_delete is not models.CASCADE:
            continue
        model = relation.field.model
        name = model.__name__.lower()
        rows = model._base_manager.filter(**{relation.field.name: user}).order_by("pk")
        describe = _DESCRIBED_HERE.get(model) or getattr(model, "personal_data", None)
        if describe:
            data.setdefault(name, []).extend(map(describe, rows))
        elif count := rows.count():
            data.setdefault("other_rows", {})[name] = count
    return data


def _account(user: User) -> dict[str, Any]:
    fields = ("username", "first_name", "last_name", "email", "date_joined", "last_login")
    return {name: getattr(user, name) for name in fields}


def _enrolment(enrolment: Enrolment) -> dict[str, Any]:
    return {"course": enrolment.course.slug, "title": enrolment.course.title, "role": enrolment.role}


def _submission(submission: Submission) -> dict[str, Any]:
    course = submission.exercise.course
    # As a student whatever their role, and even in a course that they have left.
    reader = Enrolment(course=course, user=submission.user, role=Role.STUDENT)
    answer = submission.answer
    return {
        "course": None if course.is_practice else course.slug,
        "exercise": submission.exercise.slug,
        "received_at": submission.received_at,
        **({"file_base64": base64.b64encode(answer).decode()} if submission.is_file else {"answer": answer}),
        "result": visible_result(submission, reader),
    }


_DESCRIBED_HERE: dict[type[models.Model], Any] = {Enrolment: _enrolment, Submission: _submission}


def taught_alone(user: User) -> list[Course]:
    teaching = user.enrolments.filter(role=Role.INSTRUCTOR).select_related("course")
    return [member.course for member in teaching if membership.is_last_instructor(member)]


@transaction.atomic
def erase(user: User, administrator: User) -> None:
    """Delete the account and all that belongs to it. The administrator takes over the courses that it taught alone."""
    if user == administrator:
        raise Refused("own-account", _("Only another administrator can change or erase your account."), 409)
    for course in Course.objects.filter(enrolments__user=user).order_by("pk"):
        membership.lock(course)
    for course in taught_alone(user):
        membership.admit(administrator, course, Role.INSTRUCTOR)
    Exercise.objects.filter(pk__in=practice.drawn_by(user)).delete()
    forget_sign_in_failures(username=user.username)
    user.delete()
