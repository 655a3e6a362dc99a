import openpyxl
from remote_workshop import MARKUP, WHEN, answer_file, expert_of, with_meeting, workshop

from ogive.formats.forms.page import page_of
from ogive.project.elicitation.edits import close_round, in_meeting
from ogive.project.elicitation.remote.forms import form_for, write_forms
from ogive.project.elicitation.remote.importing import files_in, import_answers
from ogive.project.resources import RESOURCES


def test_a_form_is_the_same_whatever_the_seeds_and_the_other_experts_answers(tmp_path):
    plain = workshop()
    seeded = with_meeting(plain, "2", truth=41.77)
    answered, _ = import_answers(seeded, [answer_file(tmp_path / "a.json", plain, "Ann")], WHEN)
    assert expert_of(answered, "Repair time", "Ann").rationale == "Logs"
    assert form_for(answered, "Bo") == form_for(plain, "Bo")
    assert form_for(answered, "Newcomer").sections == form_for(plain, "Bo").sections
    assert b"Ann" not in page_of(form_for(answered, "Bo"), RESOURCES / "forms")


def test_the_next_rounds_form_has_the_experts_own_answers(tmp_path):
    project = workshop()
    project, _ = import_answers(project, [answer_file(tmp_path / "a.json", project, "Ann")], WHEN)
    project = in_meeting(project, "1", lambda meeting: close_round(meeting, WHEN))
    section = form_for(project, "Ann").sections[0]
    assert (section.stamp.round, section.last_title, section.last_rationale) == (
        2,
        "In round 1",
        "Logs",
    )
    assert [question.last for question in section.questions] == ["0", "100", "30", "20", "45"]


def test_a_workbook_is_filled_in_and_read_back(tmp_path):
    project = workshop()
    folder, _ = write_forms(project, tmp_path)
    book = openpyxl.load_workbook(folder / "Form for Bo.xlsx")
    cells = [cell for row in book.active.iter_rows() for cell in row]
    assert [cell.data_type for cell in cells if MARKUP in str(cell.value)] == ["s"]
    open_cells = [cell for cell in cells if cell.column == 2 and not cell.protection.locked]
    typed = [0, 100, 30.125, "20,5", 45, "I saw  it", 30, 60, 42, 80]
    for cell, value in zip(open_cells, typed, strict=False):
        cell.value = value
    book.save(folder / "Form for Bo.xlsx")
    assert write_forms(project, tmp_path)[0] != folder
    project, lines = import_answers(project, files_in(folder), WHEN)
    repair = expert_of(project, "Repair time", "Bo")
    assert repair.opinion.given == {"low": 0, "high": 100, "0.5": 30.125, "0.25": 20.5, "0.75": 45}
    assert repair.rationale == "I saw  it"
    fleet = expert_of(project, "Fleet size", "Bo").opinion.given
    assert fleet == {"lowest": 30, "highest": 60, "best": 42, "confidence": 0.8}
    assert "refused" not in {line.result for line in lines}
