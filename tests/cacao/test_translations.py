"""Every message of the site has its French, with the same placeholders, and no catalogue keeps a dead one."""

import re
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from gettext import translation
from io import BytesIO

import pytest
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.pofile import read_po
from django.utils.formats import date_format
from django.utils.translation import override
from django.utils.translation.template import templatize

from cacao.catalogues import SOURCES, compile_all
from tests.processes import ROOT

KEYWORDS = DEFAULT_KEYWORDS | {"gettext_lazy": None, "gettext_noop": None, "ngettext_lazy": (1, 2)}
PATTERNS = {"django": ("cacao/**/*.py", "courses/**/*.py", "templates/**/*.*"), "djangojs": ("courses/static/**/*.js",)}
domains = pytest.mark.parametrize("domain", PATTERNS)


def messages_in(path):
    text = path.read_text()
    if path.suffix not in (".py", ".js"):
        text = re.sub(r"^[ \t]+", "", templatize(text), flags=re.MULTILINE)
    method, options = ("javascript", {"parse_template_string": True}) if path.suffix == ".js" else ("python", {})
    return [found[1] for found in extract(method, BytesIO(text.encode()), KEYWORDS, options=options)]


def source_messages(domain):
    paths = [path for pattern in PATTERNS[domain] for path in ROOT.glob(pattern)]
    return {message: path.relative_to(ROOT) for path in paths for message in messages_in(path)}


def entries(domain):
    for path in sorted((SOURCES / "fr" / domain).glob("*.po")):
        yield from (entry for entry in read_po(BytesIO(path.read_bytes()), locale="fr") if entry.id)


def forms(text):
    return tuple(text) if isinstance(text, tuple | list) else (text,)


def placeholders(text):
    return sorted(set(re.findall(r"%%|%\(\w+\)[sd]|%[sd]|\{\w+\}", text)))


@domains
def test_every_message_has_its_french(domain):
    translated = {entry.id for entry in entries(domain) if all(forms(entry.string)) and not entry.fuzzy}
    missing = [f"{path}: {message!r}" for message, path in source_messages(domain).items() if message not in translated]
    assert not missing, "\n".join(missing)


@domains
def test_no_entry_is_unused(domain):
    assert {entry.id for entry in entries(domain)} - source_messages(domain).keys() == set()


@domains
def test_catalogues_agree(domain):
    french = defaultdict(set)
    for entry in entries(domain):
        french[entry.id].add(forms(entry.string))
    assert {message: texts for message, texts in french.items() if len(texts) > 1} == {}


@domains
def test_placeholders_are_kept(domain):
    for entry in entries(domain):
        wanted = placeholders(forms(entry.id)[-1])
        assert placeholders(forms(entry.string)[-1]) == wanted, entry.id
        assert set(placeholders(forms(entry.string)[0])) <= set(wanted), entry.id


def test_compiling_from_several_places_at_once(tmp_path):
    with ThreadPoolExecutor(4) as pool:
        (folder,) = set(pool.map(compile_all, [tmp_path] * 4))
    assert translation("django", folder, ["fr"]).gettext("Sign out") == "Se déconnecter"


@domains
def test_every_count_finds_its_french_plural(domain, tmp_path):
    french = translation(domain, compile_all(tmp_path), ["fr"])
    for entry in entries(domain):
        if entry.pluralizable and not entry.context:
            assert [french.ngettext(*entry.id, count) for count in (0, 1, 3)] == [entry.string[0], *entry.string]


def test_a_french_date_is_set_apart_from_its_hour():
    with override("fr"):
        assert date_format(datetime(2026, 12, 22, 18), "DATETIME_FORMAT") == "22 décembre 2026 à 18:00"
