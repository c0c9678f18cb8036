"""Who may reach what. Every page and API route finds its objects through these helpers.

What a user may not know of is a 404. What they know of but may not do is a 403.
"""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django_htmx.middleware import HtmxDetails

from courses.models import Enrolment, Exercise, Submission, User

P = ParamSpec("P")


class Request(HttpRequest):
    """A request from a known user, as `signed_in` and the API's authentication pass it on."""

    user: User
    htmx: HtmxDetails


def signed_in(
    view: Callable[Concatenate[Request, P], HttpResponse],
) -> Callable[Concatenate[Request, P], HttpResponse]:
    @wraps(view)
    def guarded(request: Request, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponse:
        if not request.user.is_authenticated:
            # A script's request must not leave the page, which holds the student's work.
            return HttpResponse(status=401) if request.htmx else redirect_to_login(request.get_full_path())
        response = view(request, *args, **kwargs)
        if not response.has_header("Cache-Control"):
            add_never_cache_headers(response)
        return response

    return guarded


def as_member(user: User, course: str) -> Enrolment:
    return get_object_or_404(Enrolment.objects.select_related("course", "user"), user=user, course__slug=course)


def as_staff(user: User, course: str) -> Enrolment:
    enrolment = as_member(user, course)
    if not enrolment.is_staff:
        raise PermissionDenied
    return enrolment


def as_instructor(user: User, course: str) -> Enrolment:
    enrolment = as_member(user, course)
    if not enrolment.is_instructor:
        raise PermissionDenied
    return enrolment


def as_owner(user: User, exercise: Exercise) -> Enrolment:
    """For a practice exercise: an enrolment that is never saved, and only for the user who drew it."""
    if not exercise.course.is_practice or exercise.version.author_id != user.pk:
        raise Http404
    return Enrolment(course=exercise.course, user=user)


def visible_exercises(enrolment: Enrolment) -> QuerySet[Exercise]:
    """Students see neither drafts nor sheets that have not opened."""
    exercises = Exercise.objects.filter(course=enrolment.course).select_related(
        "course", "assignment", "current_version"
    )
    if enrolment.is_staff:
        return exercises
    return exercises.filter(draft=False).exclude(assignment__opens_at__gt=timezone.now())


def get_exercise(enrolment: Enrolment, slug: str) -> Exercise:
    return get_object_or_404(visible_exercises(enrolment), slug=slug)


def get_submission(user: User, submission_id: int) -> tuple[Enrolment, Submission]:
    """A submission for its author or the course's staff, with the reader's enrolment."""
    submissions = Submission.objects.select_related("exercise__course", "exercise__assignment").defer("content")
    submission = get_object_or_404(submissions, pk=submission_id)
    if submission.exercise.course.is_practice:
        return as_owner(user, submission.exercise), submission
    reader = as_member(user, submission.exercise.course.slug)
    if submission.user_id != user.pk and not reader.is_staff:
        raise Http404
    return reader, submission
