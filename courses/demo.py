"""The demo course."""

import json
import secrets

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from courses import library
from courses.models import Assignment, Course, Enrolment, Role, User
from courses.publishing import publish

_ACCOUNTS = {"teacher": Role.INSTRUCTOR, "student": Role.STUDENT}
# Each sheet's title, then its exercises by their slugs in the library.
SHEETS = (
    (
        _("Words and automata"),
        (
            "ends-in-cacao",
            "prefixes-and-suffixes",
            "run-a-dfa",
            "complete-a-dfa",
            "multiples-of-three",
            "drinks-machine",
        ),
    ),
    (
        _("Nondeterminism"),
        (
            "third-from-last",
            "cacao-nfa",
            "cacao-run",
            "classify-an-automaton",
            "trim-an-automaton",
            "one-letter-at-a-time",
        ),
    ),
    (
        _("The subset construction"),
        (
            "three-blocks-without-epsilon",
            "second-to-last-subsets",
            "cacao-subsets",
            "bartender-subsets",
            "bartender-strategy",
        ),
    ),
    (
        _("Expressions and grammars"),
        (
            "words-of-an-expression",
            "even-number-of-a",
            "a-star-of-a-union",
            "decimal-numbers",
            "grammar-ends-in-ab",
            "grammar-into-automaton",
            "automaton-into-grammar",
        ),
    ),
    (
        _("From expressions to automata, and back"),
        ("first-thompson", "local-or-not-2", "positions-with-epsilon", "first-elimination", "matrices-two-states"),
    ),
    (
        _("Closure properties and minimization"),
        (
            "complement-of-two-blocks",
            "product-intersection",
            "star-of-an-automaton",
            "residuals-of-ab-star",
            "first-minimization",
        ),
    ),
    (
        _("The limits of finite automata"),
        ("anbn", "palindromes", "as-many-a-as-b", "regular-or-not-2", "regular-or-not-4"),
    ),
)


def install() -> dict[str, str | None]:
    """Add the demo unless it is there. Returns each account's password, or None where someone has chosen their own."""
    passwords = _passwords()
    with transaction.atomic():
        course, created = Course.objects.get_or_create(slug="demo", defaults={"title": "Demo"})
        if created:
            _fill(course, passwords)
    users = User.objects.filter(username__in=_ACCOUNTS).order_by("id")
    return {
        user.username: passwords[user.username] if user.check_password(passwords[user.username]) else None
        for user in users
    }


def _fill(course: Course, passwords: dict[str, str]) -> None:
    for name, role in _ACCOUNTS.items():
        user = User.objects.filter(username=name).first() or User.objects.create_user(
            name, password=passwords[name], is_course_creator=role == Role.INSTRUCTOR, first_course=course
        )
        Enrolment.objects.create(course=course, user=user, role=role)
    for position, (title, slugs) in enumerate(SHEETS, 1):
        # A title is plain text, so it stays in the language of whoever installs the demo.
        sheet = Assignment.objects.create(course=course, title=str(title), position=position)
        sheet.exercises.add(*(publish(course, slug, library.entry(slug).spec).exercise for slug in slugs))


def _passwords() -> dict[str, str]:
    """Drawn once and kept in the data folder, so that each start can print them."""
    path = settings.DATA_DIR / "demo-passwords.json"
    if not path.exists():
        draft = path.with_suffix(".new")
        draft.touch(mode=0o600)
        draft.write_text(json.dumps({name: secrets.token_hex(8) for name in _ACCOUNTS}))
        draft.replace(path)
    return dict(json.loads(path.read_text()))
