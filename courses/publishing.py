"""Creating and changing exercises."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Max

import grader
from courses.models import Course, Exercise, ExerciseVersion, User
from courses.widgets import read_flag
from grader.messages import Message


@dataclass(frozen=True)
class Published:
    exercise: Exercise
    created: bool
    remarks: Sequence[Message]


def publish(course: Course, slug: str, source: Mapping[str, Any], author: User | None = None) -> Published:
    """Create or replace an exercise, or raise `ExerciseError`. A spec that has changed becomes a new version.

    `source` is the grader's mapping, and may also hold the site's key `draft`.
    """
    spec = dict(source)
    draft = _read_draft(spec.pop("draft", False))
    remarks = grader.review(spec)
    with transaction.atomic():
        # Two authors take turns, so that versions and positions are numbered once.
        Course.objects.select_for_update(no_key=True).get(pk=course.pk)
        last = course.exercises.aggregate(last=Max("position", default=0))["last"]
        exercise, created = Exercise.objects.get_or_create(course=course, slug=slug, defaults={"position": last + 1})
        if created or exercise.version.spec != spec:
            number = exercise.versions.aggregate(last=Max("number", default=0))["last"] + 1
            exercise.current_version = ExerciseVersion.objects.create(
                exercise=exercise, number=number, spec=spec, author=author
            )
        exercise.draft = draft
        exercise.save(update_fields=["current_version", "draft"])
    return Published(exercise, created, remarks)


def _read_draft(value: object) -> bool:
    try:
        return read_flag(value)
    except grader.ReadError as error:
        raise grader.ExerciseError("draft", error.message) from None
