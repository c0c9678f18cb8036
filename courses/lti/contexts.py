"""Which of our courses an LMS course is."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.text import slugify

from courses.lti import members
from courses.lti.message import Message
from courses.models import Course, Role, Submission
from courses.models.lti import Context, CourseCode, Platform
from courses.people import membership

_CODE_LIFE = timedelta(days=7)
# Without the signs that look alike.
_CODE_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"
_SYNC_EVERY = timedelta(days=1)
_TIME_TO_SAVE = timedelta(minutes=5)


def find_or_create(platform: Platform, message: Message) -> Context:
    known = platform.contexts.filter(lms_id=message.context_id).select_related("course")
    context = known.first()
    if context is None:
        with transaction.atomic():
            # A class's first launches take turns, so that they make one course.
            Platform.objects.select_for_update(no_key=True).get(pk=platform.pk)
            context = known.first() or _create(platform, message)
    _refresh(context, message)
    return context


def free_slug(message: Message) -> str:
    stem = slugify(message.context_label or message.context_title)[:60].strip("-_") or "course"
    return f"{stem}-{secrets.token_hex(3)}"


def is_blank(context: Context) -> bool:
    """A launch made its course, and nothing has been put in it."""
    course = context.course
    is_shared = course.lms_contexts.exclude(pk=context.pk).exists()
    has_guests = course.enrolments.exclude(user__lms_identity__memberships__context=context).exists()
    has_content = course.exercises.exists() or course.assignments.exists()
    return not (context.is_attached or is_shared or has_guests or has_content)


def can_attach(context: Context) -> bool:
    """Not once students have worked, as their answers would be left behind."""
    students = context.course.enrolments.filter(role=Role.STUDENT).values("user")
    return not Submission.objects.filter(exercise__course=context.course, user__in=students).exists()


def move(context: Context, course: Course, *, is_attached: bool) -> None:
    """Make the LMS course this one of ours, with all its people."""
    previous, was_blank = context.course, is_blank(context)
    if previous == course:
        return
    context.course, context.is_attached = course, is_attached
    context.save(update_fields=["course", "is_attached"])
    context.activities.all().delete()
    for member in context.members.filter(is_active=True).select_related("identity__user"):
        membership.admit(member.identity.user, course, member.role)
    if was_blank:
        previous.delete()
    else:
        context.sources.add(previous)


@transaction.atomic
def disconnect(context: Context) -> None:
    """Students who have answered stay in the course. So do its instructors, if it would otherwise have none."""
    teaching = context.course.enrolments.filter(role=Role.INSTRUCTOR)
    has_others = teaching.exclude(user__lms_identity__memberships__context=context).exists()
    leaving = context.members.select_related("identity__user")
    for member in leaving if has_others else leaving.exclude(identity__user__in=teaching.values("user")):
        members.withdraw(member)
    context.delete()


def expect_columns(context: Context) -> None:
    """New links are on their way to the LMS: look for their columns once the instructor has had time to save them."""
    Context.objects.filter(pk=context.pk).update(sync_at=timezone.now() + _TIME_TO_SAVE)


def issue_code(course: Course) -> CourseCode:
    code = "-".join("".join(secrets.choice(_CODE_LETTERS) for _letter in range(4)) for _group in range(4))
    fields = {"code": code, "expires_at": timezone.now() + _CODE_LIFE}
    return CourseCode.objects.update_or_create(course=course, defaults=fields)[0]


def redeem_code(typed: str) -> Course | None:
    """Uses the code up. Letter case, spaces and dashes do not matter."""
    letters = "".join(letter for letter in typed.upper() if letter.isascii() and letter.isalnum())
    code = "-".join(letters[start : start + 4] for start in range(0, len(letters), 4))
    valid = CourseCode.objects.filter(code=code, expires_at__gt=timezone.now())
    found = valid.select_related("course").first()
    return found.course if found and valid.delete()[0] else None


def _create(platform: Platform, message: Message) -> Context:
    title = message.context_title or platform.name
    course = Course.objects.create(slug=free_slug(message), title=title)
    return platform.contexts.create(lms_id=message.context_id, title=title, course=course)


def _refresh(context: Context, message: Message) -> None:
    """A deep-linking request may leave out the services that a link's launch names."""
    now = timezone.now()
    fields = {
        "title": message.context_title or context.title,
        "line_items_url": message.line_items_url or context.line_items_url,
        "roster_url": message.roster_url or context.roster_url,
        "launched_at": now,
    }
    is_stale = context.synced_at is None or context.synced_at < now - _SYNC_EVERY
    if fields["roster_url"] != context.roster_url or (is_stale and context.sync_at is None):
        fields["sync_at"] = now
    for name, value in fields.items():
        setattr(context, name, value)
    context.save(update_fields=fields)
