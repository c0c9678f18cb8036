"""What the author's page needs to know of its widgets."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import template

from courses.authoring.preview import is_drawable
from courses.widgets import Widget

register = template.Library()


@register.filter
def any_error(widgets: Sequence[Widget]) -> bool:
    return any(widget.error for widget in widgets)


@register.filter
def any_value(widgets: Sequence[Widget]) -> bool:
    return any(widget.value for widget in widgets)


@register.inclusion_tag("authoring/field.html")
def author_field(widget: Widget) -> dict[str, Any]:
    """An automaton is held as plain text too, so that the editor's own spelling replaces it only once it is edited."""
    kind = widget.field["type"]
    if kind == "automaton":
        widget = replace(widget, field={**widget.field, "type": "language"})
    is_drawn = kind == "automaton" or (kind == "language" and is_drawable(widget.value, widget.alphabet))
    return {"widget": widget, "type": kind, "is_drawn": is_drawn}
