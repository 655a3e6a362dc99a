import csv
from dataclasses import replace

import pytest
from remote_workshop import WHEN, answer_file, expert_of, meeting_of, with_meeting, workshop

from ogive import OgiveError
from ogive.formats.tables.files.source import Source
from ogive.project import edits
from ogive.project.elicitation.edits import close_round, in_meeting
from ogive.project.elicitation.judgement_sheets import left_out, read_experts
from ogive.project.elicitation.remote.importing import files_in, import_answers
from ogive.project.state import Project
from ogive.views.elicitation.remote import import_message

WIDE = """Quantity,Unit,Round,Expert,5%,50%,95%
Repair,min,1,Ann,10,25,50
,,,Bo,5,20,35
,,2,Ann,12,25,40
Tow,km,1,Bo,1,2,3"""
BY_EXPERT = """Quantity,Unit,Round,Percentile,Ann,Bo,Truth
Repair,min,1,5,10,5,
,,,50,25,20,22
,,,95,50,35,
,,2,5,12,,
,,,50,25,,
,,,95,40,,
Tow,km,1,5,,1,
,,,50,,2,
,,,95,,3,"""
LONG = "Expert,Quantity,Unit,Round,Question,Answer\n" + "\n".join(
    f"{whose},{level},{value}"
    for whose, values in {
        "Ann,Repair,min,2": (12, 25, 40),
        "Ann,Repair,min,1": (10, 25, 50),
        "Bo,Repair,min,1": (5, 20, 35),
        "Bo,Tow,km,1": (1, 2, 3),
    }.items()
    for level, value in zip(("p5", "median", "p95"), values, strict=True)
)


def sheet(folder, text, turned=False):
    rows = list(csv.reader(text.splitlines()))
    with (folder / "sheet.csv").open("w", newline="") as file:
        csv.writer(file).writerows(zip(*rows, strict=True) if turned else rows)
    return folder / "sheet.csv"


def values(expert):
    return sorted(expert.opinion.given.values())


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("text", [WIDE, BY_EXPERT, LONG], ids=["wide", "by expert", "long"])
def test_a_sheet_makes_its_quantities_experts_and_rounds(tmp_path, text, turned):
    path = sheet(tmp_path, text, turned)
    project, _ = import_answers(Project(), [path], WHEN)
    assert [(item.name, item.unit) for item in project.inputs] == [("Repair", "min"), ("Tow", "km")]
    repair = meeting_of(project, "Repair")
    assert [values(e) for e in repair.rounds[0].experts] == [[10, 25, 50], [5, 20, 35]]
    assert [(e.name, values(e), e.carried) for e in repair.experts] == [
        ("Ann", [12, 25, 40], False),
        ("Bo", [5, 20, 35], True),
    ]
    assert expert_of(project, "Tow", "Bo").opinion.given == {"0.05": 1, "0.5": 2, "0.95": 3}
    assert import_answers(project, [path], WHEN)[0] == project


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    ("corner", "names", "levels"),
    [
        ("Expert", "A,B,C", "5%,50%,95%"),
        ("", "A,B,C", "0.05,0.5,0.95"),
        ("Percentile", "A,B,C", "5,50,95"),
        ("Expert", "1,2,3", "0.05,0.5,0.95"),
        ("Expert", "P1,P2,P3", "5%,50%,95%"),
    ],
)
def test_one_quantitys_experts_may_be_in_rows_or_columns(tmp_path, corner, names, levels, turned):
    said = [[10, 25, 50], [5, 50, 75], [25, 50, 90]]
    lines = [f"{n},{a},{b},{c}" for n, (a, b, c) in zip(names.split(","), said, strict=True)]
    path = sheet(tmp_path, "\n".join([f"{corner},{levels}", *lines]), turned)
    experts, ignored = read_experts(Source.from_file(path))
    assert ",".join(expert.name for expert in experts) == names and not ignored
    assert [values(expert) for expert in experts] == said
    assert {expert.opinion.levels for expert in experts} == {(0.05, 0.5, 0.95)}


def test_everyone_without_a_curve_or_with_one_that_misses_is_named(tmp_path):
    text = (
        "quantity,expert,min,max,5%,25%,50%,75%,95%\nX,Good,0,100,10,22,32,44,62\n"
        "X,Crossed,0,100,10,40,30,50,60\nX,Short,0,100,,,30,,\nX,Humps,0,100,10,11,50,89,90"
    )
    path = sheet(tmp_path, text)
    project = edits.add_input(Project(), "X")
    meeting = meeting_of(workshop(), "Repair time")
    beta = replace(meeting.experts[0], opinion=replace(meeting.experts[0].opinion, family="beta"))
    meeting = replace(meeting, experts=(beta,))
    _, lines = import_answers(edits.change_input(project, "1", meeting=meeting), [path], WHEN)
    one_quantity = left_out(*read_experts(Source.from_file(path), meeting=meeting))
    for message in (import_message(lines).text, one_quantity):
        assert all(name in message for name in ("Crossed", "Short", "Humps"))
        assert "Good" not in message


def test_a_line_above_the_headings_is_passed_over_and_headings_alone_are_no_judgements(tmp_path):
    path, headings = tmp_path / "j.csv", "expert,min,25%,median,75%,max\n"
    path.write_text(f"Details,Values,,,,\n{headings}Ann,0,2,3,5,9\nBo,1,3,4,6,8\n")
    experts, _ = read_experts(Source.from_file(path))
    assert [(e.name, e.opinion.given["0.5"]) for e in experts] == [("Ann", 3), ("Bo", 4)]
    path.write_text(headings)
    with pytest.raises(OgiveError, match="No judgements were found"):
        read_experts(Source.from_file(path))


def test_a_table_of_data_is_not_taken_for_judgements(tmp_path):
    path = sheet(tmp_path, "wait,length\n5,2\n10,3\n25,7\n50,9")
    project, (line,) = import_answers(workshop(), [path], WHEN)
    assert project == workshop() and "No judgements" in line.remark


@pytest.mark.parametrize(
    "text",
    [
        'expert,q1,median,q3\nA,"1,000","50,000","1,500,000"\nTotal,1,2,3',
        "A;Expert;Remarks\n1.000;q1;ok\n50.000;median;ok\n1.500.000,0;q3;ok",
    ],
)
def test_thousands_are_settled_by_the_sheet_and_asides_are_named(text):
    (expert,), ignored = read_experts(Source.from_text(text))
    assert values(expert) == [1000, 50_000, 1_500_000] and ignored in (["Total"], ["Remarks"])


def test_shares_and_percentages_in_a_sheet(tmp_path):
    text = "quantity,part,expert,q1,median,q3\nMix,Cars,Bo,60%,70%,80%\nMix,vans,Bo,0.2,0.3,0.4"
    project, _ = import_answers(workshop(), [sheet(tmp_path, text)], WHEN)
    given = expert_of(project, "Mix", "Bo").opinion.given
    assert (given["0:0.5"], given["1:0.5"]) == (0.3, 0.7)


def renamed(project):
    return edits.rename_input(project, "1", "Mending")


@pytest.mark.parametrize(
    ("change", "result", "remark"),
    [
        (renamed, "taken", "asked as “Repair time”"),
        (lambda p: edits.rename_input(renamed(p), "6", "Repair time"), "refused", "old name"),
        (lambda p: edits.change_input(p, "1", unit="h"), "refused", "in min, but"),
        (lambda p: with_meeting(p, "1", scale="count"), "refused", "is now “count”"),
        (lambda p: in_meeting(p, "1", lambda m: close_round(m, WHEN)), "refused", "1 is closed"),
        (lambda p: replace(p, inputs=p.inputs[1:]), "refused", "not on the agenda"),
        (lambda p: Project(), "refused", "not on the"),
    ],
)
def test_a_project_that_changed_after_the_form_went_out(tmp_path, change, result, remark):
    path, changed = answer_file(tmp_path / "a.json", workshop(), "Ann"), change(workshop())
    after, (line,) = import_answers(changed, [path], WHEN)
    assert line.result == result and remark in line.remark
    assert (after == changed) == (result == "refused")


def test_a_folder_with_duplicates_and_damage(tmp_path):
    project = workshop()
    answer_file(tmp_path / "a later.json", project, "Ann", 33, "2026-03-01T11:00:00Z")
    answer_file(tmp_path / "b copy.json", project, "Ann", 33, "2026-03-01T11:00:00Z")
    whole = answer_file(tmp_path / "c early.json", project, "Ann").read_text()
    (tmp_path / "d cut.json").write_text(whole[:-40])
    (tmp_path / "e.xlsx").write_bytes(b"PK\x03\x04 broken")
    answer_file(tmp_path / "f.json", project, "Bo")
    sheet(tmp_path, 'quantity,expert,q1,median,q3\nRepair time,bo,1,2,3\nTow,Bo,1,"1,500",9')
    after, lines = import_answers(project, files_in(tmp_path), WHEN)
    assert expert_of(after, "Repair time", "Ann").opinion.given["0.5"] == 33
    assert not expert_of(after, "Repair time", "Bo").has_spoken
    assert sorted((line.file[0], line.result) for line in lines) == [
        ("a", "taken"),
        ("b", "passed"),
        ("c", "passed"),
        *((letter, "refused") for letter in "defss"),
    ]
    assert any("could mean 1500 or 1.5" in line.remark for line in lines)
