"""An exercise's texts: in the reader's language, and from Markdown with LaTeX to safe HTML with MathML."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import nh3
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt
from math_core import LatexError, LatexToMathML
from mdit_py_plugins.dollarmath import dollarmath_plugin

from courses.language import reader_language

_MATH_TAGS = {
    *("math", "mi", "mn", "mo", "ms", "mtext", "mspace", "mrow", "mstyle", "mpadded", "mphantom", "merror"),
    *("mfrac", "msqrt", "mroot", "msub", "msup", "msubsup", "munder", "mover", "munderover"),
    *("mmultiscripts", "mprescripts", "mtable", "mtr", "mtd"),
}
_MATH_ATTRIBUTES = {
    *("display", "displaystyle", "scriptlevel", "mathvariant", "accent", "accentunder", "linethickness"),
    *("form", "stretchy", "symmetric", "largeop", "movablelimits", "lspace", "rspace", "minsize", "maxsize"),
    *("width", "height", "depth", "columnspan", "rowspan"),
}
_CLEANER = nh3.Cleaner(
    tags=nh3.ALLOWED_TAGS - {"img"} | _MATH_TAGS,
    attributes={"a": {"href", "title"}, "ol": {"start"}} | dict.fromkeys(_MATH_TAGS, _MATH_ATTRIBUTES),
)


def localized(spec: Mapping[str, Any], key: str) -> str:
    """The `title` or the `statement`, translated if the exercise has it in the reader's language."""
    texts = (spec.get("translations") or {}).get(reader_language(), {})
    return str(texts.get(key) or spec.get(key) or "")


@lru_cache(maxsize=256)
def render_markdown(text: str) -> SafeString:
    return mark_safe(_CLEANER.clean(_MARKDOWN.render(text)))


def _mathml(latex: str, options: Mapping[str, Any]) -> str:
    """Maths that cannot be read is shown as it was written."""
    try:
        return LatexToMathML().convert_with_local_state(latex, displaystyle=options["display_mode"])
    except LatexError:
        return format_html("<code>{}</code>", latex)


# Without the image rule a picture becomes a link, so that no page loads from another host.
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
_MARKDOWN.use(dollarmath_plugin, renderer=_mathml, allow_labels=False, double_inline=True)
