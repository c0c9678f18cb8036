"""What the partials of an exercise need beyond their context."""

from django import template
from django.template.loader import get_template

register = template.Library()


@register.filter
def template_in(family: str, folder: str) -> str:
    """The name of a family's own template in a folder, or "" where it has none."""
    name = f"{folder}/{family}.html"
    try:
        get_template(name)
    except template.TemplateDoesNotExist:
        return ""
    return name
