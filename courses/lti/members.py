"""Accounts and enrolments for the people of an LMS course."""

from django.db import IntegrityError, transaction

from courses.lti.people import Person
from courses.models import Enrolment, Role, User
from courses.models.lti import Context, Identity, Member, Platform, random_name


def identify(platform: Platform, person: Person) -> Identity:
    """Only the platform's own id finds an account again. An email never does: anyone can claim one."""
    known = platform.identities.filter(lms_id=person.lms_id).select_related("user")
    identity = known.first()
    if identity is None:
        try:
            with transaction.atomic():
                user = User.objects.create_user(f"lms-{random_name()[:12]}")
                identity = platform.identities.create(lms_id=person.lms_id, user=user)
        except IntegrityError:
            identity = known.get()
    _describe(identity.user, person)
    return identity


def enrol(context: Context, identity: Identity, role: Role) -> tuple[Member, Enrolment]:
    """A role that an instructor changed in Cacao stands until the LMS changes its own."""
    member, _created = context.members.get_or_create(identity=identity, defaults={"role": role})
    enrolment, _created = context.course.enrolments.get_or_create(user=identity.user, defaults={"role": role})
    if member.role != role:
        enrolment.role = role
        enrolment.save(update_fields=["role"])
        context.grade_changes.create(user=identity.user)
    if member.role != role or not member.is_active:
        # Perhaps an administrator who is in no roster, back from Moodle's "Switch role to…".
        member.role, member.is_active, member.expected_in_roster = role, True, False
        member.save(update_fields=["role", "is_active", "expected_in_roster"])
    return member, enrolment


def withdraw(member: Member) -> None:
    """A student who has answered stays in the gradebook."""
    member.is_active = False
    member.save(update_fields=["is_active"])
    course, user = member.context.course, member.identity.user
    if member.identity.memberships.filter(context__course=course, is_active=True).exists():
        return
    enrolment = course.enrolments.filter(user=user)
    if user.submissions.filter(exercise__course=course).exists():
        enrolment = enrolment.exclude(role=Role.STUDENT)
    enrolment.delete()


def _describe(user: User, person: Person) -> None:
    """A message that leaves out the name or the email does not erase it."""
    given = {"email": person.email} if person.email else {}
    if person.first_name or person.last_name:
        given |= {"first_name": person.first_name, "last_name": person.last_name}
    if any(getattr(user, field) != value for field, value in given.items()):
        for field, value in given.items():
            setattr(user, field, value)
        user.save(update_fields=given)
