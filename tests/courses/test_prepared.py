"""The oracle is the same queryset, built afresh by Django."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from itertools import product
from random import Random
from zoneinfo import ZoneInfo

import pytest
from django.db import connections
from django.db.models import F
from django.utils import timezone

from courses.models import Submission, User
from courses.prepared import Prepared, insert
from tests.factories import enrol, make_answer, make_user


def answers(user_id, verdict, since):
    own = Submission.objects.filter(received_at__gt=since, verdict=verdict, user=user_id, status="done")
    return own.select_related("exercise__course").defer("content")


def test_each_call_gives_what_django_would(student, exercise, django_assert_num_queries):
    now, enrolments = timezone.now(), [student, enrol(student.course)]
    for enrolment, score, days in product(enrolments, (0, 1), (0, 2)):
        make_answer(enrolment, exercise, score, received_at=now - timedelta(days))
    rows, times = Prepared(answers), Prepared(lambda *values: answers(*values).values_list("received_at", flat=True))
    users = [*(each.user_id for each in enrolments), 2**40]
    for values in product(users, ("correct", "incorrect", "' OR %s = '"), (now - timedelta(1), now - timedelta(3))):
        assert rows(*values) == list(answers(*values))
        assert times(*values) == [each.received_at for each in answers(*values)]
    assert rows(2**70, "correct", now) == []
    with django_assert_num_queries(1):
        first = rows.first(student.user_id, "correct", now - timedelta(1))
        assert (first.exercise.course.slug, first.result["score"]) == (student.course.slug, 1)


def test_each_update_writes_what_django_would(student, exercise):
    ours, theirs, other = (make_answer(student, exercise, 1) for _ in range(3))
    done = Prepared(lambda pk: Submission.objects.filter(pk=pk, status="done"))
    options = {
        "result": (None, {"z": "\0\ud800 %s", "a": [1.5, None]}),
        "score": (None, 0, 0.25),
        "graded_at": (None, timezone.now().astimezone(ZoneInfo("Asia/Kolkata"))),
        "review_comment": ("", "' -- %s é"),
        "tries": (F("tries") + 1,),
    }
    random = Random(0)

    def stored(submission):
        return Submission.objects.values(*options).get(pk=submission.pk)

    untouched = stored(other)
    for _ in range(60):
        changes = {name: random.choice(options[name]) for name in random.sample(list(options), random.randint(1, 3))}
        assert done.update(ours.pk, **changes) == Submission.objects.filter(pk=theirs.pk).update(**changes) == 1
        assert stored(ours) == stored(theirs)
    assert stored(other) == untouched
    assert [done.update(pk, status="queued") for pk in (ours.pk, ours.pk, 2**70)] == [1, 0, 0]


@pytest.mark.parametrize("build", [lambda: User.objects.values("pk"), lambda: User.objects.annotate(twin=F("pk"))])
def test_rows_that_it_cannot_make_are_refused(db, build):
    with pytest.raises(TypeError, match="values_list"):
        Prepared(build)()


def test_equal_first_arguments_are_not_confused(db):
    users = [make_user(first_name=first, last_name="a") for first in "ab"]
    named = Prepared(lambda first, last: User.objects.filter(first_name=first, last_name=last))
    assert [named.first("a", "a"), named.first("b", "a"), named.first("a", "b")] == [*users, None]


@pytest.mark.django_db(transaction=True)
def test_threads_do_not_get_each_others_rows():
    users, by_name = [make_user() for _ in range(4)], Prepared(lambda name: User.objects.filter(username=name))

    def look_up(user):
        try:
            return {by_name.first(user.username) for _ in range(200)}
        finally:
            connections.close_all()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(look_up, users)) == [{user} for user in users]


def test_each_insert_writes_what_django_would(student, exercise):
    options = {
        "answer": ("", b"\0\xff", {"z": "\0\ud800 %s"}),
        "instance": (None, {"kind": "' -- é"}),
        "score": (None, 0.25),
        "received_at": (timezone.now(), timezone.now().astimezone(ZoneInfo("Asia/Kolkata"))),
        "enqueued_at": (timezone.now(),),
    }
    for values in product(*options.values()):
        place = {"user": student.user, "exercise": exercise, "version": exercise.version}
        ours, theirs = (Submission(**place, **dict(zip(options, values, strict=True))) for _ in range(2))
        insert(ours)
        theirs.save()
        inserted, saved = (Submission.objects.values().get(pk=each.pk) for each in (ours, theirs))
        assert inserted == saved | {"id": ours.pk}
        assert ours.pk != theirs.pk
        assert (ours._state.adding, ours._state.db) == (theirs._state.adding, theirs._state.db)


@pytest.mark.django_db(transaction=True)
def test_a_query_outlives_its_connection_and_is_counted(django_assert_num_queries):
    user, by_name = make_user(), Prepared(lambda name: User.objects.filter(username=name))
    assert by_name(user.username) == [user]
    connections.close_all()
    assert by_name(user.username) == [user]
    with django_assert_num_queries(1):
        by_name(user.username)
