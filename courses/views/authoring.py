"""Posting and editing an exercise."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

import grader
from courses import access
from courses.access import Request, signed_in
from courses.language import say
from courses.models import Course, Exercise
from courses.publishing import publish
from courses.spec_form import SpecForm
from grader.kinds import all_kinds


class PlaceForm(forms.Form):
    """The site's own keys. An exercise keeps its slug, since links point at it."""

    slug = forms.SlugField(max_length=80, label=gettext_lazy("Name in the address"))
    draft = forms.BooleanField(required=False, label=gettext_lazy("Draft: hidden from students"))

    def __init__(self, data: Any, course: Course, exercise: Exercise | None) -> None:
        super().__init__(data, initial={"slug": exercise.slug, "draft": exercise.draft} if exercise else None)
        self.course = course
        self.fields["slug"].disabled = exercise is not None

    def clean_slug(self) -> str:
        slug: str = self.cleaned_data["slug"]
        if not self.fields["slug"].disabled and self.course.exercises.filter(slug=slug).exists():
            raise forms.ValidationError(_("This course already has an exercise with this name."))
        return slug


@signed_in
def pick_kind(request: Request, course: str) -> HttpResponse:
    enrolment = access.as_instructor(request.user, course)
    kinds = {name: say(kind.label) for name, kind in all_kinds().items()}
    return render(request, "authoring/kinds.html", {"course": enrolment.course, "kinds": kinds})


@signed_in
def new_exercise(request: Request, course: str, kind: str) -> HttpResponse:
    enrolment = access.as_instructor(request.user, course)
    if kind not in all_kinds():
        raise Http404
    return _author(request, enrolment.course, kind, None)


@signed_in
def edit_exercise(request: Request, course: str, slug: str) -> HttpResponse:
    enrolment = access.as_instructor(request.user, course)
    exercise = access.get_exercise(enrolment, slug)
    return _author(request, enrolment.course, exercise.version.spec["kind"], exercise)


def _author(request: Request, course: Course, kind: str, exercise: Exercise | None) -> HttpResponse:
    data = request.POST if request.method == "POST" else None
    place = PlaceForm(data, course, exercise)
    form = SpecForm(kind, exercise.version.spec if exercise else {}, data)
    error = None
    try:
        if place.is_valid():
            return _save(request, course, place.cleaned_data, form.spec())
        if data is not None:
            grader.review(form.spec())
    except grader.ExerciseError as broken:
        error = broken
    context = {
        "course": course,
        "exercise": exercise,
        "kind": say(all_kinds()[kind].label),
        "place": place,
        "widgets": form.widgets(error),
        "error": say(error.message) if error else "",
    }
    return render(request, "authoring/form.html", context)


def _save(request: Request, course: Course, place: dict[str, Any], spec: dict[str, Any]) -> HttpResponse:
    published = publish(course, place["slug"], spec | {"draft": place["draft"]}, request.user)
    messages.success(request, _("The exercise is saved."))
    for remark in published.remarks:
        messages.warning(request, say(remark))
    return redirect(published.exercise)
