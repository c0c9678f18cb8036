"""The Sheets tab: the order and points of exercises, each sheet's rules, and extensions."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from courses import access
from courses.access import Request, signed_in
from courses.assessment import sheets
from courses.assessment.gradebook import Group
from courses.assessment.sheet_forms import ExtensionForm, SheetForm, points_field
from courses.models import Assignment, Enrolment, Exercise
from courses.models.courses import Feedback, Release
from courses.models.terms import Terms
from courses.pipeline import regrading
from courses.pipeline.submitting import Refused

_STEPS = {"up": -1, "down": 1}


class RowForm(forms.Form):
    """An exercise's line. It carries what it first showed, so that an old tab undoes nobody's changes."""

    points = points_field(show_hidden_initial=True)
    sheet = forms.ChoiceField(required=False, show_hidden_initial=True)

    def __init__(self, exercise: Exercise, all_sheets: Sequence[Assignment], data: Any) -> None:
        prefix = str(exercise.pk)
        initial = {"points": f"{exercise.points.normalize():f}", "sheet": exercise.assignment_id or ""}
        super().__init__(data if f"{prefix}-points" in data else None, prefix=prefix, initial=initial)
        self.exercise, self.sheets = exercise, {str(sheet.pk): sheet for sheet in all_sheets}
        fields: dict[str, Any] = self.fields
        fields["sheet"].choices = [*((sheet.pk, str(sheet)) for sheet in all_sheets), ("", _("On no sheet"))]
        fields["points"].widget.attrs["aria-label"] = _("Points for %(title)s") % {"title": exercise.title}
        fields["sheet"].widget.attrs["aria-label"] = _("Sheet of %(title)s") % {"title": exercise.title}


@signed_in
def sheets_page(request: Request, course: str) -> HttpResponse:
    enrolment = access.as_instructor(request.user, course)
    all_sheets = list(enrolment.course.assignments.annotate(extended=Count("extensions")).order_by("position", "id"))
    rows = [RowForm(exercise, all_sheets, request.POST) for exercise in access.visible_exercises(enrolment)]
    sent = [row for row in rows if row.is_bound]
    if request.method == "POST" and all(row.is_valid() for row in sent):
        return _rearrange(request, enrolment, all_sheets, rows)
    sections = [_section(sheet, rows) for sheet in (*all_sheets, None)]
    context = {
        "sections": sections,
        "focus": request.GET.get("focus", ""),
        "outdated": regrading.awaiting(enrolment.course),
    }
    return _render(request, "sheets/sheets.html", enrolment, context, is_refused=bool(sent))


def _section(sheet: Assignment | None, rows: Sequence[RowForm]) -> dict[str, Any]:
    own = [row for row in rows if row.exercise.assignment == sheet]
    counted = [row.exercise for row in own if not row.exercise.draft]
    section: dict[str, Any] = {"sheet": sheet, "rows": own, "group": Group(sheet, counted), "terms": Terms.of(sheet)}
    if sheet and sheet.due_at and sheet.accepts_late and sheet.late_penalty < 100:
        section["solutions_while_open"] = any(each.release == Release.AFTER_DUE for each in counted)
        section["feedback_while_open"] = sheet.feedback == Feedback.AFTER_DUE
    return section


@transaction.atomic
def _rearrange(
    request: Request, enrolment: Enrolment, all_sheets: Sequence[Assignment], rows: Sequence[RowForm]
) -> HttpResponse:
    """Save the lines, then do what the button says. The next page gives that button the focus again."""
    for row in rows:
        if row.is_bound and "points" in row.changed_data:
            sheets.set_points(request.user, row.exercise, row.cleaned_data["points"])
        if row.is_bound and "sheet" in row.changed_data:
            sheets.move(request.user, row.exercise, row.sheets.get(row.cleaned_data["sheet"]))
    movable: dict[str, Assignment | Exercise] = {f"sheet-{sheet.pk}": sheet for sheet in all_sheets}
    movable |= {f"exercise-{row.exercise.pk}": row.exercise for row in rows}
    button = request.POST.get("button", "")
    direction, _dash, name = button.partition("-")
    address = reverse("manage-sheets", args=[enrolment.course.slug])
    if direction in _STEPS and name in movable:
        place = sheets.shift(movable[name], _STEPS[direction])
        messages.success(
            request, _("“%(title)s” is now number %(place)s.") % {"title": movable[name].title, "place": place}
        )
        return redirect(f"{address}?focus={button}")
    messages.success(request, _("The points and sheets are saved."))
    return redirect(address)


@signed_in
def sheet_page(request: Request, course: str, sheet_id: int | None = None) -> HttpResponse:
    """A new sheet, or the rules of one."""
    enrolment = access.as_instructor(request.user, course)
    sheet = Assignment(course=enrolment.course) if sheet_id is None else _get_sheet(enrolment, sheet_id)
    form = SheetForm(sheet, request.POST if request.method == "POST" else None)
    if form.is_valid():
        sheets.save_sheet(request.user, sheet, form.cleaned_data)
        messages.success(request, _("The sheet “%(title)s” is saved.") % {"title": sheet})
        return redirect("manage-sheets", course)
    return _render(request, "sheets/sheet.html", enrolment, {"sheet": sheet, "form": form}, is_refused=form.is_bound)


@require_POST
@signed_in
def delete_sheet(request: Request, course: str, sheet_id: int) -> HttpResponse:
    sheet = _get_sheet(access.as_instructor(request.user, course), sheet_id)
    try:
        sheets.delete_sheet(sheet)
        messages.success(request, _("The sheet “%(title)s” is deleted.") % {"title": sheet})
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect("manage-sheets", course)


@signed_in
def extensions_page(request: Request, course: str, sheet_id: int) -> HttpResponse:
    """With `?student=ID`, the form starts from that student's extension."""
    enrolment = access.as_instructor(request.user, course)
    sheet = _get_sheet(enrolment, sheet_id)
    extensions = {str(each.user_id): each for each in sheet.extensions.select_related("user").order_by("id")}
    if "remove" in request.POST:
        if removed := extensions.get(request.POST["remove"]):
            sheets.extend(request.user, sheet, removed.user, None)
            messages.success(request, _("%(name)s no longer has an extension.") % {"name": removed.user})
        return redirect(request.path)
    initial: dict[str, Any] = {"student": request.GET.get("student")}
    if known := extensions.get(initial["student"]):
        initial |= {"due_at": known.due_at, "extra_attempts": known.extra_attempts}
    form = ExtensionForm(sheet, request.POST if request.method == "POST" else None, initial)
    if form.is_valid():
        sheets.extend(request.user, sheet, **form.cleaned_data)
        messages.success(request, _("%(name)s has an extension.") % {"name": form.cleaned_data["student"]})
        return redirect(request.path)
    context = {"sheet": sheet, "terms": Terms.of(sheet), "extensions": extensions.values(), "form": form}
    return _render(request, "sheets/extensions.html", enrolment, context, is_refused=form.is_bound)


def _get_sheet(enrolment: Enrolment, sheet_id: int) -> Assignment:
    return get_object_or_404(enrolment.course.assignments, pk=sheet_id)


def _render(
    request: Request, template: str, enrolment: Enrolment, context: dict[str, Any], *, is_refused: bool
) -> HttpResponse:
    frame = {"course": enrolment.course, "enrolment": enrolment}
    return render(request, template, context | frame, status=422 if is_refused else 200)
