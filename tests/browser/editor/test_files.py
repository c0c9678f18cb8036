import pytest
from playwright.sync_api import expect

import grader
from tests.browser.editor.workbench import TWO_STATES, cacao_text
from tests.factories import CACAO

JFLAP = """<?xml version="1.0" encoding="UTF-8"?><structure><type>fa</type><automaton>
<state id="0" name="début"><x>60.0</x><y>80.0</y><initial/></state>
<state id="1" name="fin"><x>240.0</x><y>170.0</y><final/></state>
<transition><from>0</from><to>1</to><read>ca</read></transition>
<transition><from>1</from><to>0</to><read/></transition>
</automaton></structure>"""


def test_a_dropped_file_keeps_its_positions_and_is_undone(editor):
    editor.restore(TWO_STATES)
    editor.drop("mine.jff", JFLAP.encode())
    expect(editor.state("début")).to_be_visible()
    assert editor.moves() == [("début", "ca", "fin"), ("fin", "", "début")]
    assert editor.answer()["positions"] == {"début": [60, 80], "fin": [240, 170]}
    editor.button("Undo").click()
    expect(editor.control).to_have_value(TWO_STATES)


def test_a_chosen_file_without_positions_is_laid_out(editor):
    editor.button("Open or export").click()
    with editor.page.expect_file_chooser() as chooser:
        editor.button("Open a file…").click()
    chooser.value.set_files({"name": "dfa.txt", "mimeType": "text/plain", "buffer": cacao_text().encode("utf-16")})
    editor.wait_for_positions()
    assert len(editor.answer()["positions"]) == 6


def test_a_file_that_cannot_be_read_changes_nothing(editor):
    editor.restore(TWO_STATES)
    editor.drop("photo.png", b"\x89PNG\r\n\x1a\n\x01\x02")
    expect(editor.root.get_by_role("status")).to_contain_text("photo.png was not opened.")
    expect(editor.control).to_have_value(TWO_STATES)


def test_a_file_too_large_to_draw_is_still_the_answer(editor):
    text = "initial: 0\n" + "".join(f"{number} a {number + 1}\n" for number in range(300))
    editor.drop("long.txt", text.encode())
    expect(editor.root).to_contain_text("The editor handles up to 200 states")
    expect(editor.control).to_have_value(text)


def export(editor, form):
    editor.button("Open or export").click()
    with editor.page.expect_download() as download:
        editor.button(f"Export as {form}").click()
    return download.value.suggested_filename, download.value.path().read_text()


@pytest.mark.parametrize(("form", "extension"), [("JFLAP", "jff"), ("DOT", "dot")])
def test_an_export_comes_back_as_the_same_automaton(editor, form, extension):
    editor.load(cacao_text())
    moves = editor.moves()
    name, text = export(editor, form)
    assert name == f"automaton.{extension}"
    assert grader.grade(CACAO, text).as_dict()["verdict"] == "correct"
    editor.restore("")
    editor.drop(name, text.encode())
    editor.wait_for_positions()
    assert editor.moves() == moves


def test_pictures_are_exported(editor):
    editor.restore(TWO_STATES)
    assert "\\begin{tikzpicture}" in export(editor, "TikZ")[1]
    name, picture = export(editor, "SVG")
    assert name == "automaton.svg"
    assert "<svg" in picture
