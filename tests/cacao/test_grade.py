import json
import os
import pty
import subprocess
import sys
import termios

import pytest

from tests.factories import CACAO, NAIVE, RIGHT
from tests.processes import cacao


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "exercise.json").write_text(json.dumps(CACAO | {"draft": True, "points": 2, "solution": "now"}))
    (tmp_path / "group").mkdir()
    (tmp_path / "group" / "naive.txt").write_text(NAIVE, encoding="utf-16")
    (tmp_path / "right.txt").write_text(RIGHT)
    (tmp_path / ".DS_Store").write_bytes(b"\0")
    return tmp_path


def test_a_folder_gives_a_result_a_line(folder):
    done = cacao("grade", folder / "exercise.json", "--json", folder)
    results = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(each["file"], each["verdict"]) for each in results] == [
        (str(folder / "group" / "naive.txt"), "incorrect"),
        (str(folder / "right.txt"), "correct"),
    ]
    assert (done.returncode, done.stderr) == (1, "")


def test_it_needs_no_django_and_no_data_folder(folder):
    variables = {"CACAO_DATA_DIR": folder / "data", "PYTHONPROFILEIMPORTTIME": 1}
    done = cacao("grade", folder / "exercise.json", "-", stdin=RIGHT, **variables)
    assert (done.returncode, done.stdout) == (0, "-: correct\n")
    assert "grader.api" in done.stderr
    assert "django" not in done.stderr
    assert not (folder / "data").exists()


def test_it_speaks_the_language_of_the_locale(folder):
    done = cacao("grade", folder / "exercise.json", "-", stdin="", LANGUAGE="", LC_ALL="fr_FR.UTF-8")
    assert done.stdout.startswith("-: illisible\n")


def test_a_missing_file_does_not_stop_the_others(folder):
    done = cacao("grade", folder / "exercise.json", folder / "absent", folder / "group")
    assert done.returncode == 2
    assert "absent" in done.stderr
    assert "wrongly rejects cacacao" in done.stdout


def test_a_broken_exercise_is_explained(folder):
    (folder / "broken.json").write_text(json.dumps(CACAO | {"max_state": 3}))
    done = cacao("grade", folder / "broken.json", folder / "right.txt")
    assert (done.returncode, done.stdout) == (2, "")
    assert "max_states" in done.stderr


def test_an_exercise_that_nobody_can_pass_is_pointed_out(folder):
    (folder / "tight.json").write_text(json.dumps(CACAO | {"max_states": 3}))
    done = cacao("grade", folder / "tight.json", folder / "right.txt")
    assert done.returncode == 1
    assert "has 6 states" in done.stderr


def test_the_progress_bar_is_drawn_again_after_each_result(folder):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    command = [sys.executable, "-m", "cacao", "grade", folder / "exercise.json", folder]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, check=False)
    os.set_blocking(screen, False)
    drawn = os.read(screen, 65536)
    os.close(screen)
    os.close(terminal)
    assert drawn.count(b"/2 [") >= 3
    assert b"/2 [" not in done.stdout
