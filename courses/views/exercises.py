"""Answering an exercise, and seeing the result."""

from typing import Any

from django.core import signing
from django.http import HttpResponse
from django.shortcuts import redirect, render

from courses import access
from courses.access import Request, signed_in
from courses.disclosure import visible_result
from courses.models import Enrolment, Exercise, ExerciseVersion, Status, Submission
from courses.submitting import Refused, attempts_left, submit
from courses.widgets import answer_from, showable
from courses.workspace import outcome, question
from grader.api import load

_MOST_LISTED = 20


@signed_in
def exercise_page(request: Request, course: str, slug: str) -> HttpResponse:
    enrolment = access.as_member(request.user, course)
    exercise = access.get_exercise(enrolment, slug)
    if request.method == "POST":
        return _receive(request, enrolment, exercise)
    latest = exercise.submissions.filter(user=request.user).first()
    context = _form(enrolment, exercise, exercise.version, latest.answer if latest else None)
    if latest:
        context = outcome(latest, enrolment) | context
    return render(request, "exercises/exercise.html", context)


@signed_in
def submission_page(request: Request, submission_id: int) -> HttpResponse:
    """The whole page, or, to a page that is waiting, nothing until there is a result."""
    reader, submission = access.get_submission(request.user, submission_id)
    if request.htmx:
        return _update(request, reader, submission) if submission.status == Status.DONE else HttpResponse(status=204)
    widgets = question(submission.spec, submission.answer)["widgets"]
    context = {
        "course": reader.course,
        "exercise": submission.exercise,
        "parts": [(widget.field["label"]["message"], showable(widget.value)) for widget in widgets],
    }
    return render(request, "exercises/submission.html", context | outcome(submission, reader))


def _receive(request: Request, enrolment: Enrolment, exercise: Exercise) -> HttpResponse:
    version = _version_seen(request.POST.get("version", ""), enrolment, exercise)
    typed = answer_from(request.POST, [field.describe() for field in load(version.spec).answer_fields()])
    upload = request.FILES.get("file")
    try:
        submission = submit(enrolment, exercise.slug, upload.read() if upload else typed, version=version)
    except Refused as refusal:
        if request.htmx:
            return render(request, "exercises/result.html", {"refusal": refusal})
        context = _form(enrolment, exercise, version, typed) | {"refusal": refusal}
        return render(request, "exercises/exercise.html", context, status=refusal.status)
    return _update(request, enrolment, submission) if request.htmx else redirect(exercise)


def _update(request: Request, reader: Enrolment, submission: Submission) -> HttpResponse:
    context = outcome(submission, reader) | _attempts(reader, submission.exercise)
    return render(request, "exercises/update.html", context)


def _form(enrolment: Enrolment, exercise: Exercise, version: ExerciseVersion, answer: object) -> dict[str, Any]:
    return (
        _attempts(enrolment, exercise)
        | question(version.spec, answer)
        | {
            "enrolment": enrolment,
            "exercise": exercise,
            "version": _signer(enrolment, exercise).sign(str(version.number)),
        }
    )


def _attempts(enrolment: Enrolment, exercise: Exercise) -> dict[str, Any]:
    submissions = exercise.submissions.filter(user=enrolment.user).defer("content")[:_MOST_LISTED]
    return {
        "course": enrolment.course,
        "attempts_left": attempts_left(enrolment, exercise),
        "history": [{"submission": each, "result": visible_result(each, enrolment)} for each in submissions],
    }


def _signer(enrolment: Enrolment, exercise: Exercise) -> signing.Signer:
    """The form's version is signed, so that nobody can answer an older one that they were never shown."""
    return signing.Signer(salt=f"version/{enrolment.user_id}/{exercise.pk}")


def _version_seen(signed: str, enrolment: Enrolment, exercise: Exercise) -> ExerciseVersion:
    try:
        return exercise.versions.get(number=int(_signer(enrolment, exercise).unsign(signed)))
    except signing.BadSignature:
        return exercise.version
