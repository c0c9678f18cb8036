from typing import Any

from ninja import Body, Path, Router, Status

from courses import access
from courses.access import Request
from courses.language import say, translated
from courses.models import Exercise
from courses.publishing import publish
from grader.api import load

router = Router(tags=["exercises"])

_EXERCISE = "/courses/{slug:course}/exercises/{slug:slug}"


@router.get(_EXERCISE, url_name="exercise")
def get_exercise(request: Request, course: str, slug: str) -> Any:
    """Staff get the exercise as PUT takes it. A student's copy never holds the reference."""
    enrolment = access.as_member(request.user, course)
    exercise = access.get_exercise(enrolment, slug)
    if enrolment.is_staff:
        return _source(exercise)
    return translated(load(exercise.version.spec).student_copy())


@router.put(_EXERCISE, url_name="exercise", response={200: dict[str, Any], 201: dict[str, Any]})
def put_exercise(
    request: Request,
    course: str,
    source: Body[dict[str, Any]],
    slug: str = Path(max_length=80),  # type: ignore[type-arg]
) -> Any:
    """Create or replace an exercise. It is open to students unless `draft` is true."""
    published = publish(access.as_instructor(request.user, course).course, slug, source, request.user)
    reply = {
        "slug": slug,
        "version": published.exercise.version.number,
        "draft": published.exercise.draft,
        "remarks": [say(remark) for remark in published.remarks],
    }
    return Status(201 if published.created else 200, reply)


def _source(exercise: Exercise) -> dict[str, Any]:
    return {**exercise.version.spec, "draft": exercise.draft}
