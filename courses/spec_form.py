"""The author's form for an exercise's own keys, built from what its kind declares."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.http import QueryDict
from django.utils.translation import get_language_info

import grader
from courses.language import say, translated
from courses.widgets import Described, Widget, posted_text, to_text, to_value
from grader.inputs.simple import read_alphabet
from grader.kinds import all_kinds
from grader.kinds.base import FORMAT, STATEMENT, TITLE, TRANSLATIONS

_PREFIX = "spec"


class SpecForm:
    """Shows `original`, or what was posted. A field's name is its path in the spec: `translations.fr.title`."""

    def __init__(self, kind: str, original: Mapping[str, Any], data: QueryDict | None = None) -> None:
        self.kind = kind
        self.original = original
        self.fields = list(_fields(kind))
        self.texts = {
            field["name"]: self._original_text(field) if data is None else posted_text(data, _PREFIX, field)
            for field in self.fields
        }

    def spec(self) -> dict[str, Any]:
        spec: dict[str, Any] = {"kind": self.kind}
        if FORMAT.name in self.original:
            spec[FORMAT.name] = self.original[FORMAT.name]
        for field in self.fields:
            text = self.texts[field["name"]]
            # What the author left alone keeps its shape, so that saving twice makes no new version.
            if text == self._original_text(field):
                value = self._original_value(field)
            else:
                value = to_value(field, text) if text.strip() else None
            if value is not None:
                *parents, key = field["name"].split(".")
                table = spec
                for parent in parents:
                    table = table.setdefault(parent, {})
                table[key] = value
        return spec

    def widgets(self, error: grader.ExerciseError | None = None) -> list[Widget]:
        letters: tuple[str, ...] = ()
        with suppress(grader.ReadError):
            letters = tuple(read_alphabet(self.spec().get("alphabet")).letters)
        errors = {error.field: say(error.reason)} if error else {}
        return [
            Widget(field, _PREFIX, self.texts[field["name"]], letters, error=errors.get(field["name"], ""))
            for field in self.fields
        ]

    def _original_value(self, field: Described) -> object:
        value: Any = self.original
        for key in field["name"].split("."):
            value = value.get(key) if value else None
        return value

    def _original_text(self, field: Described) -> str:
        return to_text(field, self._original_value(field)).replace("\r\n", "\n")


def _fields(kind: str) -> Iterator[Described]:
    for field in all_kinds()[kind].all_fields():
        if field is TRANSLATIONS:
            yield from _translation_fields()
        elif field is not FORMAT:
            yield translated(field.describe())


def _translation_fields() -> Iterator[Described]:
    for code, _name in settings.LANGUAGES[1:]:
        for field in (TITLE, STATEMENT):
            label = f"{say(field.label)} ({get_language_info(code)['name_local']})"
            yield field.describe() | {
                "name": f"{TRANSLATIONS.name}.{code}.{field.name}",
                "label": {"message": label},
                "help": None,
            }
