"""Reading a control's text as the grader will, so that a widget shows what is stored however it was spelled."""

from django import template

import grader
from courses.widgets import read_flag

register = template.Library()


@register.filter
def as_flag(text: str) -> bool | None:
    try:
        return read_flag(text)
    except grader.ReadError:
        return None


@register.filter
def is_among(option: str, text: str) -> bool:
    chosen = [text.strip(), *text.replace(",", " ").split()]
    return option in chosen or option in map(str.lower, chosen)
