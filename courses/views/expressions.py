"""How an expression is being read, while it is typed. Nothing is stored, and no exercise is involved."""

from django.http import HttpRequest
from django.utils.translation import gettext as _

from courses.display.language import say
from courses.views.automata import Reply, editor_view
from grader.alphabet import Alphabet
from grader.errors import ReadError
from grader.expressions.printing import write_expression
from grader.formats.recognise import read_expression

MOST_CHARACTERS = 2000


@editor_view
def read(request: HttpRequest, alphabet: Alphabet) -> Reply:
    """Replies with a `reading`, or an `error` and its place, or a `note`."""
    text = request.POST.get("text", "")
    notation = "posix" if request.POST.get("notation") == "posix" else "textbook"
    if len(text) > MOST_CHARACTERS:
        return {"note": _("This is too long to be read as you type. You can still submit it.")}
    try:
        return {"reading": write_expression(read_expression(text, alphabet, notation), alphabet, notation)}
    except ReadError as error:
        return {"error": say(error.message), "line": error.data.get("line"), "column": error.data.get("column")}
