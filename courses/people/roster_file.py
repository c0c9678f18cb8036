"""Reading a list of students from CSV, as spreadsheets, Moodle and Canvas save it."""

import csv
import io
import re
import unicodedata
from dataclasses import dataclass
from itertools import islice

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from courses.display.language import say
from grader.errors import ReadError
from grader.formats.decoding import decode, unfenced

MOST_ROWS = 2000
_MOST_LINES_ABOVE = 30
_HEADER_WITHIN = 100_000
_SEPARATORS = ",;\t|"
# Each column's headers, as `plain` writes them.
_HEADERS = {
    "first_name": "firstname firstnames givenname givennames forename first prenom prenoms prenomusuel",
    "last_name": "lastname surname familyname last nomdefamille nomdusage nomusuel nompatronymique",
    "name": "name nom noms fullname studentname sortablename nomcomplet nomprenom prenomnom nometprenom prenometnom "
    "nomdeletudiant student etudiant etudiante eleve",
    "email": "email emails emailaddress mail courriel mel adressedecourriel adressecourriel adresseemail adressemail "
    "adresseelectronique adressemel studentemail emailetudiant mailetudiant",
    "username": "username login loginid sisloginid identifiant nomdutilisateur iddeconnexionsis",
    "number": "idnumber studentid studentnumber sisuserid numerodidentification numeroetudiant numerodetudiant "
    "netudiant noetudiant numetudiant codeetudiant matricule",
    "role": "role roles",
}
_COLUMNS = {header: column for column, headers in _HEADERS.items() for header in headers.split()}


@dataclass(frozen=True)
class Row:
    line: int
    first_name: str = ""
    last_name: str = ""
    email: str = ""
    username: str = ""
    role: str = ""
    problem: str = ""

    @property
    def name(self) -> str:
        return f"{self.first_name} {self.last_name}".strip()


def plain(text: str) -> str:
    """Only the letters and digits, without case or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


def text_of(source: str | bytes) -> str:
    if isinstance(source, bytes) and source.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValidationError(_("This is a workbook. Save it as CSV, or copy its cells and paste them here."))
    try:
        return unfenced(decode(source))
    except ReadError as error:
        problem = _("A roster can weigh 1 MB at most.") if error.code == "too-large" else say(error.message)
        raise ValidationError(problem) from None


def has_guessed_encoding(data: bytes) -> bool:
    """A file that is neither UTF-8 nor UTF-16 is taken for Windows-1252, though it may be in any code page."""
    return b"\0" not in data and data.decode(errors="ignore").encode() != data


def read(text: str) -> list[Row]:
    """Raises `ValidationError` where the file as a whole cannot be read. A row carries its own problem."""
    separator, header_line, header = _find_header(text)
    columns = _columns(header)
    lines = [(number, cells) for number, cells in _lines(text, separator) if number > header_line and cells != header]
    rows = [_row(number, cells, columns, len(header)) for number, cells in lines]
    rows = [row for row in rows if row != Row(row.line)]
    if not rows:
        raise ValidationError(_("There is no student under the header."))
    if len(rows) > MOST_ROWS:
        raise ValidationError(_("A roster can have %(most)s rows at most.") % {"most": MOST_ROWS})
    return rows


def _find_header(text: str) -> tuple[str, int, list[str]]:
    """The separator, line and cells that name the most columns."""
    candidates = []
    for separator in _SEPARATORS:
        reader = csv.reader(io.StringIO(text[:_HEADER_WITHIN]), delimiter=separator, skipinitialspace=True)
        candidates += [(separator, reader.line_num, _cells(cells)) for cells in islice(reader, _MOST_LINES_ABOVE)]
    best = max(candidates, key=lambda found: (_known(found[2]), len(found[2]), -found[1]), default=("", 0, []))
    if _known(best[2]):
        return best
    if all(re.fullmatch(r"[^,;@]++@[^,;@]++", word) for word in text.split()) and text.strip():
        return ",", 0, ["email"]
    raise ValidationError(
        _("No header was found. Name the columns in a first row, such as: First name, Last name, Email.")
    )


def _known(cells: list[str]) -> int:
    return len({_COLUMNS[name] for name in map(plain, cells) if name in _COLUMNS} - {"role"})


def _columns(header: list[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for place, title in enumerate(header):
        column = _COLUMNS.get(plain(title))
        if column in columns and column not in ("name", "number"):
            problem = _("The columns “%(first)s” and “%(second)s” mean the same thing. Delete one of them.")
            raise ValidationError(problem % {"first": header[columns[column]], "second": title})
        if column and (column not in columns or plain(title) in ("nom", "name")):
            columns[column] = place
    # Beside a first name, “Nom” or “Name” is the last name.
    if "first_name" in columns and "name" in columns and plain(header[columns["name"]]) in ("nom", "noms", "name"):
        columns.setdefault("last_name", columns.pop("name"))
    return columns


def _lines(text: str, separator: str) -> list[tuple[int, list[str]]]:
    # Strict, or a quotation mark that is left open would swallow the rows under it. It allows no space after one.
    text = re.sub(rf'" ++(?=[{separator}\n]|$)', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    lines, start = [], 1
    try:
        for cells in reader:
            if any(cells):
                lines.append((start, _cells(cells)))
            start = reader.line_num + 1
    except csv.Error:
        raise ValidationError(_("Line %(line)s: a quotation mark is not closed.") % {"line": start}) from None
    return lines


def _cells(cells: list[str]) -> list[str]:
    """Without the ="…" or the apostrophe with which spreadsheets keep a number as text."""
    return [re.sub(r"""^="(.*)"$|^'(?=\d)""", r"\1", cell.strip()) for cell in cells]


def _row(line: int, cells: list[str], columns: dict[str, int], width: int) -> Row:
    values = dict.fromkeys(_HEADERS, "")
    values |= {column: " ".join(cells[place].split()) for column, place in columns.items() if place < len(cells)}
    first_name, last_name = values["first_name"], values["last_name"]
    if values["name"] and not last_name:
        # Only “Last, First” says which part is which. Any other name stays whole, for its owner to split.
        last_name, _comma, first_name = (part.strip() for part in values["name"].partition(","))
    email = values["email"].removeprefix("mailto:") or (values["username"] if "@" in values["username"] else "")
    username = values["username"] or ("" if email else values["number"])
    problem = _("This row has more cells than the header.") if any(cells[width:]) else ""
    return Row(line, first_name, last_name, email, username, values["role"], problem)
