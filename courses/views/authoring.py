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
from courses.models.exercises import Release
from courses.publishing import publish, site_keys
from courses.spec_form import SpecForm
from grader.kinds import all_kinds


class PlaceForm(forms.Form):
    """The site's own keys. An exercise keeps its slug, since links point at it."""

    slug = forms.SlugField(max_length=80, label=gettext_lazy("Name in the address"))
    draft = forms.BooleanField(required=False, label=gettext_lazy("Draft: hidden from students"))
    personal = forms.BooleanField(
        required=False,
        label=gettext_lazy("Give each student their own instance"),
        help_text=gettext_lazy(
            "It is drawn at random, from this kind of exercise and the difficulty below (2 if empty). It replaces your "
            "statement, alphabet, language or given, the questions and steps asked, and any limit on size. It keeps "
            "your title, notation, hints and convention, and the requirements that any language can meet. "
            "Changing the difficulty later draws new instances."
        ),
    )
    solution = forms.ChoiceField(
        choices=Release.choices, required=False, label=gettext_lazy("Show students the worked solution")
    )

    def __init__(self, data: Any, course: Course, exercise: Exercise | None) -> None:
        super().__init__(data, initial={"slug": exercise.slug, **site_keys(exercise)} if exercise else None)
        self.course = course
        self.fields["slug"].disabled = exercise is not None

    def clean_slug(self) -> str:
        slug: str = self.cleaned_data["slug"]
        if not self.fields["slug"].disabled and self.course.exercises.filter(slug=slug).exists():
            raise forms.ValidationError(_("This course already has an exercise with this name."))
        return slug

    def clean_solution(self) -> str:
        return str(self.cleaned_data["solution"] or Release.NEVER)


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
    slug = place.pop("slug")
    published = publish(course, slug, spec | place, request.user)
    messages.success(request, _("The exercise is saved."))
    for remark in published.remarks:
        messages.warning(request, say(remark))
    return redirect(published.exercise)
