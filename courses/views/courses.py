from itertools import groupby

from django.http import HttpResponse
from django.shortcuts import render

from courses import access
from courses.access import Request, signed_in
from courses.models import Exercise, Verdict


@signed_in
def home(request: Request) -> HttpResponse:
    enrolments = request.user.enrolments.select_related("course").order_by("course__title")
    return render(request, "courses/home.html", {"enrolments": enrolments})


@signed_in
def course_page(request: Request, course: str) -> HttpResponse:
    enrolment = access.as_member(request.user, course)
    exercises = sorted(access.visible_exercises(enrolment), key=_sheet_order)
    answers = request.user.submissions.filter(exercise__course=enrolment.course)
    context = {
        "enrolment": enrolment,
        "course": enrolment.course,
        "sheets": [(sheet, list(group)) for sheet, group in groupby(exercises, lambda each: each.assignment)],
        "tried": set(answers.values_list("exercise_id", flat=True)),
        "solved": set(answers.filter(verdict=Verdict.CORRECT).values_list("exercise_id", flat=True)),
    }
    return render(request, "courses/course.html", context)


def _sheet_order(exercise: Exercise) -> tuple[int, int]:
    """Exercises that are on no sheet come first."""
    return (exercise.assignment.position, exercise.assignment.pk) if exercise.assignment else (-1, 0)
