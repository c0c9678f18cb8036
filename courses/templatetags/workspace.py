"""What the partials of an exercise need beyond their context."""

from django import template
from django.template.loader import get_template

from courses import drawings, feedback
from courses.models import Verdict

register = template.Library()
register.filter("drawing", drawings.draw)
register.filter("wrong_words", feedback.wrong_words)
register.filter("other_findings", feedback.other_findings)
register.filter("remarks", feedback.remarks)


@register.filter
def template_in(family: str, folder: str) -> str:
    """The name of a family's own template in a folder, or "" where it has none."""
    name = f"{folder}/{family}.html"
    try:
        get_template(name)
    except template.TemplateDoesNotExist:
        return ""
    return name


@register.filter
def verdict_name(verdict: str) -> str:
    return str(Verdict(verdict).label)
