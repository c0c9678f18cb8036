"""Creating and changing exercises."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Max

import grader
from courses.models import Course, Exercise, ExerciseVersion, User
from courses.models.exercises import Release
from courses.widgets import read_flag
from grader.inputs.base import unknown_name
from grader.messages import Message


@dataclass(frozen=True)
class Published:
    exercise: Exercise
    created: bool
    remarks: Sequence[Message]


def publish(course: Course, slug: str, source: Mapping[str, Any], author: User | None = None) -> Published:
    """Create or replace an exercise, or raise `ExerciseError`. A spec that has changed becomes a new version.

    `source` is the grader's mapping, and may also hold the site's keys, which `site_keys` gives back.
    """
    spec = dict(source)
    draft, personal = _take_flag(spec, "draft"), _take_flag(spec, "personal")
    solution = _take_release(spec)
    remarks = grader.review(spec)
    with transaction.atomic():
        # Two authors take turns, so that versions and positions are numbered once.
        Course.objects.select_for_update(no_key=True).get(pk=course.pk)
        last = course.exercises.aggregate(last=Max("position", default=0))["last"]
        exercise, created = Exercise.objects.get_or_create(course=course, slug=slug, defaults={"position": last + 1})
        if created or (exercise.version.spec, exercise.version.personal) != (spec, personal):
            number = exercise.versions.aggregate(last=Max("number", default=0))["last"] + 1
            exercise.current_version = ExerciseVersion.objects.create(
                exercise=exercise, number=number, spec=spec, personal=personal, author=author
            )
        exercise.draft, exercise.solution = draft, solution
        exercise.save(update_fields=["current_version", "draft", "solution"])
    return Published(exercise, created, remarks)


def site_keys(exercise: Exercise) -> dict[str, Any]:
    """What `publish` takes beside the grader's keys."""
    return {"draft": exercise.draft, "personal": exercise.version.personal, "solution": exercise.solution}


def _take_flag(spec: dict[str, Any], key: str) -> bool:
    try:
        return read_flag(spec.pop(key, False))
    except grader.ReadError as error:
        raise grader.ExerciseError(key, error.message) from None


def _take_release(spec: dict[str, Any]) -> Release:
    value = spec.pop("solution", Release.NEVER)
    if value not in Release.values:
        raise grader.ExerciseError("solution", unknown_name(value, Release.values))
    return Release(value)
