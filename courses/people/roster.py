"""Importing a roster. Each new student gets an invitation, so an import creates no account and takes over none."""

from dataclasses import dataclass
from enum import StrEnum

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from courses.models import Course, Enrolment, Role, User
from courses.models.links import Invitation
from courses.people import invitations, membership
from courses.people.roster_file import Row, plain

# What Canvas adds to its gradebook, and people under their lists.
_NOT_PEOPLE = ("pointspossible", "pointspossibles", "teststudent", "etudianttest", "total", "average", "moyenne")
_STUDENT_ROLES = ("student", "etudiant", "eleve", "learner", "apprenant")


class Action(StrEnum):
    INVITE = "invite"
    SKIP = "skip"
    ERROR = "error"


@dataclass(frozen=True)
class Step:
    row: Row
    action: Action
    reason: str = ""


def plan(course: Course, rows: list[Row]) -> list[Step]:
    """What each row would do. It looks at this course alone, so it tells nothing of other accounts."""
    known = _known_people(course)
    earlier: dict[str, Row] = {}
    return [_step(row, known, earlier) for row in rows]


@transaction.atomic
def carry_out(instructor: Enrolment, rows: list[Row], by_mail: bool) -> list[tuple[Invitation, str]]:
    """Make every invitation, or raise `ValidationError` and make none. Returns them with their paths."""
    membership.lock(instructor.course)
    steps = plan(instructor.course, rows)
    if any(step.action == Action.ERROR for step in steps):
        raise ValidationError(_("Nothing was imported. Correct the rows that are marked, then send the list again."))
    new = [_invitation(step.row, instructor.course) for step in steps if step.action == Action.INVITE]
    return invitations.issue_all(new, instructor.user, by_mail)


def _step(row: Row, known: dict[str, str], earlier: dict[str, Row]) -> Step:
    is_student = not row.role or any(word in plain(row.role) for word in _STUDENT_ROLES)
    if not is_student or (plain(row.name) in _NOT_PEOPLE and not row.email):
        return Step(row, Action.SKIP, _("Not a student"))
    if problem := row.problem or _problem(row):
        return Step(row, Action.ERROR, problem)
    keys = _keys(row.email, row.username) or [_name_key(row.name)]
    if twin := next((earlier[key] for key in keys if key in earlier), None):
        if plain(twin.name) == plain(row.name):
            return Step(row, Action.SKIP, _("Repeats line %(line)s") % {"line": twin.line})
        problem = _("Line %(line)s has the same address or username, with another name.")
        return Step(row, Action.ERROR, problem % {"line": twin.line})
    earlier.update(dict.fromkeys(keys, row))
    if reason := next((known[key] for key in keys if key in known), None):
        return Step(row, Action.SKIP, reason)
    return Step(row, Action.INVITE)


def _problem(row: Row) -> str:
    invitation = _invitation(row)
    if not str(invitation):
        return _("This row has no name, address or username.")
    for name in ("first_name", "last_name", "email", "username"):
        value = getattr(row, name)
        try:
            Invitation._meta.get_field(name).clean(value, invitation)  # type: ignore[union-attr]
        except ValidationError as error:
            return f"{value[:60]} — {error.messages[0]}"
    return ""


def _invitation(row: Row, course: Course | None = None) -> Invitation:
    return Invitation(
        course=course,
        role=Role.STUDENT,
        first_name=row.first_name,
        last_name=row.last_name,
        email=row.email,
        username=row.username,
    )


def _known_people(course: Course) -> dict[str, str]:
    """Why a row with this key needs no invitation."""
    members = {user.pk: user for user in User.objects.filter(enrolments__course=course)}
    known: dict[str, str] = {}

    def note(person: User | Invitation, reason: str) -> None:
        keys = [*_keys(person.email, person.username), _name_key(person.first_name + person.last_name)]
        known.update(dict.fromkeys(keys, reason))

    def as_member(user: User) -> str:
        return _("Already in the course, as %(username)s") % {"username": user.username}

    for invitation in course.invitations.all():
        if invitation.accepted_by_id in members:
            note(invitation, as_member(members[invitation.accepted_by_id]))
        elif invitation.accepted_by_id is None:
            note(invitation, _("Already invited"))
    for user in members.values():
        note(user, as_member(user))
    return known


def _keys(email: str, username: str) -> list[str]:
    return [value.casefold() for value in (email, username) if value]


def _name_key(name: str) -> str:
    """For rows that have nothing else. No address or username begins with a space."""
    return f" {plain(name)}"
