"""Exercise files, course files, their archives, and backups."""

import io
import json
import re
import shutil
import tomllib
import zipfile

import pytest
import tomli_w
from django.core.management import CommandError

from cacao import backups, environment
from courses import library
from courses.exchange import Unreadable
from courses.exchange.exporting import course_archive
from courses.exchange.files import File, on_disk, unpacked
from courses.exchange.importing import import_as_course
from courses.exchange.reading import read_bundle
from courses.models import Course
from tests.cacao.test_backups import contents, database
from tests.courses.exchange.test_comments import UNDECIDED_ADA
from tests.courses.exchange.test_round_trip import STORED, snapshot
from tests.courses.insight.classroom import CONTAINS, answer, comment
from tests.factories import client_for, make_exercise, make_user
from tests.fuzz import mutations


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, compression)
    return buffer.getvalue()


def damaged_file(table, random):
    """Mostly valid TOML or JSON, with the wrong things in it."""
    draw = random.random()
    if draw < 0.15:
        return mutations.text(tomli_w.dumps(table), random).encode(errors="replace")
    changed = mutations.value(table, random, mutations.JSON if draw < 0.4 else mutations.TOML)
    if draw < 0.4 or not isinstance(changed, dict):
        return json.dumps(changed, default=str).encode()
    # Not by tomli_w, which cannot write a lone surrogate.
    written = "\n".join(f"{json.dumps(key)} = {_inline(each)}" for key, each in changed.items())
    return written.encode()


def _inline(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {_inline(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return json.dumps(value) if isinstance(value, str | bool) else str(value)


@pytest.fixture
def bring(db):
    """Imports files as a course, which must then open and survive an export. A refusal must leave nothing."""
    teacher = make_user()
    client = client_for(teacher, accept_language="fr")

    def attempt(files):
        before = Course.objects.count()
        try:
            course, report = import_as_course(read_bundle(File(*each) for each in files.items()), teacher)
        except Unreadable as refusal:
            str(refusal).encode()
            assert Course.objects.count() == before
            return
        "".join(report.notes).encode()
        pages = [course.get_absolute_url(), *(each.get_absolute_url() for each in course.exercises.all()[:1])]
        commented = course.exercises.filter(mistakes__isnull=False).distinct()
        for page in [*pages, *(f"/courses/{course.slug}/insight/{each.slug}/" for each in commented)]:
            assert client.get(page).status_code == 200
        copy, _report = import_as_course(read_bundle([File("x.zip", course_archive(course))]), teacher)
        assert snapshot(copy) == snapshot(course)

    return attempt


@pytest.fixture
def exported(db):
    course, _report = import_as_course(read_bundle(on_disk([STORED])), make_user())
    course.exercises.exclude(slug="ends-in-b").delete()
    exercise = make_exercise(course, slug="commented")
    comment(answer(exercise, CONTAINS))
    comment(answer(exercise, UNDECIDED_ADA))
    return dict(unpacked([File("x.zip", course_archive(course))]))


def test_exercise_files(fuzz, bring):
    site_keys = {"format": 1, "points": 2.5, "draft": False, "personal": False, "solution": "now"}
    specs = [entry.spec | site_keys for entry in library.entries()]

    def attempt(random):
        bring({"course.toml": b'title = "T"', "it.toml": damaged_file(random.choice(specs), random)})

    fuzz(attempt, 40)


def test_course_files(fuzz, bring, exported):
    outline = tomllib.loads(exported["course.toml"].decode())
    fuzz(lambda random: bring(exported | {"course.toml": damaged_file(outline, random)}), 40)


def test_descriptions_of_mistakes(fuzz, bring, exported):
    (listed,) = tomllib.loads(exported["course.toml"].decode())["exercises"]

    def attempt(random):
        entry = random.choice(listed["mistakes"])
        description = json.dumps(mutations.value(json.loads(entry["description"]), random))
        outline = {"exercises": [listed | {"mistakes": [entry | {"description": description}]}]}
        bring({"course.toml": tomli_w.dumps(outline).encode(), "commented.toml": exported["exercises/commented.toml"]})

    fuzz(attempt, 20)


def test_archives(fuzz, bring, exported):
    def attempt(random):
        if random.random() < 0.1:
            storable = [re.sub("[\ud800-\udfff]", "", mutations.field(name, random))[:999] for name in exported]
            archive = zipped(exported | {f"{random.choice(storable)}.toml": exported["exercises/commented.toml"]})
        else:
            archive = mutations.data(zipped(exported), random)
        bring({"x.zip": archive})

    fuzz(attempt, 30)


def test_backups(fuzz, data, tmp_path, monkeypatch):
    """What is restored lets the site start. What is refused leaves it as it was."""
    saved = {
        "cacao.sqlite3": database(tmp_path / "saved", "0001_initial"),
        "secret-key": b"a saved key",
        "demo-passwords.json": b'{"student": "a password"}',
    }
    backup, present = tmp_path / "backup.zip", shutil.copytree(data, tmp_path / "present")
    monkeypatch.setattr(backups.os, "fsync", lambda _file: None)

    def attempt(random):
        shutil.rmtree(data)
        shutil.copytree(present, data)
        compression = random.choice([zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
        if random.random() < 0.5:
            backup.write_bytes(mutations.data(zipped(saved, compression), random))
        else:
            name = random.choice(list(saved))
            # A small database is mostly empty, between its header and the end of its first page.
            start = random.choice([0, 3996, 8092]) if name == "cacao.sqlite3" else 0
            whole = saved[name]
            changed = whole[:start] + mutations.data(whole[start : start + 100], random) + whole[start + 100 :]
            backup.write_bytes(zipped(saved | {name: changed}, compression))
        try:
            backups.restore(backup, replace=True)
        except CommandError:
            assert contents(data) == contents(present)
        else:
            assert environment.secret_key(data)

    fuzz(attempt, 100)
