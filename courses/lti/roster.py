"""Bringing an LMS course's people into its course."""

from django.db import transaction

from courses.lti import members, names, services, values
from courses.lti.people import Person
from courses.lti.problems import Problem
from courses.models.lti import Context

_MEDIA_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"


def sync(context: Context) -> None:
    """Raises `Problem`, and changes nothing, unless every page was read."""
    if not context.roster_url:
        return
    # Read first, so that someone who joins and launches during the fetch is not taken to have left.
    expected = list(context.members.filter(is_active=True, expected_in_roster=True).select_related("identity__user"))
    people = _fetch(context)
    context.refresh_from_db()
    for person in people.values():
        _admit(context, person)
    for member in expected:
        if member.identity.lms_id not in people:
            with transaction.atomic():
                members.withdraw(member)
    context.grade_changes.create()


def _fetch(context: Context) -> dict[str, Person]:
    people = {}
    for page in services.pages(context.platform, names.ROSTER_SCOPE, context.roster_url, _MEDIA_TYPE):
        listed = values.mapping(page).get("members")
        if not isinstance(listed, list):
            raise Problem("unreadable", "members")
        for entry in map(values.mapping, listed):
            person = Person.read(entry.get("user_id"), entry.get("roles"), entry)
            if person.lms_id and person.role and entry.get("status", "Active") == "Active":
                people[person.lms_id] = person
    return people


@transaction.atomic
def _admit(context: Context, person: Person) -> None:
    """A member's role is left to launches: Moodle's roster calls a non-editing teacher a learner."""
    identity = members.identify(context.platform, person)
    current = context.members.filter(identity=identity, is_active=True)
    if person.role and not current.exists():
        members.enrol(context, identity, person.role)
    current.update(expected_in_roster=True)
