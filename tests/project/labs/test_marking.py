import csv
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from lab_work import finished, with_entries

from ogive import OgiveError
from ogive.cli.main import run
from ogive.core.simulation.spec import ModelSpec
from ogive.project.labs.lab import find_lab, parse_lab, read_lab
from ogive.project.labs.marking import handed_in, mark_files
from ogive.project.labs.record import Entry
from ogive.project.labs.starting import starting_project
from ogive.project.state import Project
from ogive.project.storage.archive import save_project
from ogive.views.labs.grades import grade_sheet, write_grades


@pytest.fixture(scope="module")
def mine():
    return finished("s1")


@pytest.fixture
def mark(tmp_path):
    def marked(*projects, lab=None):
        paths = [tmp_path / f"{index}.ogive" for index in range(len(projects))]
        for project, path in zip(projects, paths, strict=True):
            save_project(project, path)
        return mark_files(paths, lab)

    return marked


def scores(row):
    return [each.score for each in row.outcomes[:6]]


def test_a_student_gets_the_same_data_each_time_and_another_does_not():
    first, again, other = (
        starting_project(read_lab(find_lab("2"), name)).datasets[0].table["time to failure"]
        for name in ("S 1", "s  1", "s 2")
    )
    assert np.array_equal(first, again) and not np.isin(first, other).any()


def test_what_an_editor_changes_unseen_leaves_a_students_lab_the_same(tmp_path):
    text = "# Caf\xe9 lab\n<!-- draw: a = 1.000 to 9.000 -->\n1. Is it {a}? <!-- words -->\n"
    labs = []
    for saved in (text, text.replace("\xe9", "e\u0301"), text.replace(" ", "\xa0"), f"\n{text}"):
        (tmp_path / "lab.md").write_text(saved, "utf-8")
        labs.append(read_lab(tmp_path / "lab.md", "s1"))
    assert labs == [labs[0]] * 4 and labs[0].title == "Caf\xe9 lab"


def test_only_what_the_project_bears_out_earns_marks(mine, mark):
    entries = mine.lab.entries
    wrong = [*entries[:2], Entry(2, "1"), Entry(3, "nan"), entries[4], Entry(5, "It is")]
    rows = mark(
        mine,
        with_entries(mine, [Entry(step, skipped=True) for step in range(7)]),
        with_entries(mine, wrong),
        with_entries(mine, finished("s2").lab.entries),
        with_entries(starting_project(read_lab(find_lab("2"), "s1")), entries),
        with_entries(mine, [entries[1], entries[0], *entries[2:]]),
    )
    assert [scores(row) for row in rows] == [
        [1, 1, 1, 1, 1, 1],
        [0, 0, 0, 0, 0, 0],
        [1, 1, 0, 0, 1, 0],
        [1, 1, 0, 0, 1, 1],
        [1, 0, 1, 0, 0, 1],
        [0, 1, 1, 1, 1, 1],
    ]
    assert all("The same student" in row.notes[0] for row in rows)


def test_a_number_may_carry_its_unit(mine, mark):
    first, second, mean, *rest = mine.lab.entries
    answers = f"{mean.answer} h", f"{mean.answer}hours", f"{mean.answer} or 7"
    rows = mark(*(with_entries(mine, [first, second, Entry(2, each), *rest]) for each in answers))
    assert [scores(row)[2] for row in rows] == [1, 1, 0]


def test_another_students_file_is_refused_under_a_new_name(mine, mark):
    renamed = replace(mine, lab=replace(mine.lab, student="s2"))
    for row in mark(renamed, replace(renamed, seed=finished("s2").seed)):
        assert row.score == 0 and "not those that this lab gives “s2”" in row.problem


def test_the_questions_are_the_instructors_and_no_code_runs(mine, mark, tmp_path):
    script = tmp_path / "model.py"
    script.write_text(f"open({str(tmp_path / 'ran')!r}, 'w')", "utf-8")
    easy = "# Easy\n1. Go. <!-- done: seed >= 0 --> <!-- marks: 100 -->"
    model = ModelSpec("script", text=str(script))
    project = replace(mine, model=model, lab=replace(mine.lab, text=easy))
    (row,) = mark(project)
    assert row.out_of == 6 and "another version" in row.notes[0]
    (lab := tmp_path / "own.md").write_text(easy + "\n2. Run. <!-- done: study.current = true -->")
    assert mark(project, lab=lab)[0].score == 100 and not (tmp_path / "ran").exists()
    assert "not installed" in mark(replace(mine, lab=replace(mine.lab, name="own")))[0].problem


def test_a_damaged_file_is_a_row_with_its_reason(mine, mark, tmp_path, capsys):
    mark(mine, Project())
    (tmp_path / "2.ogive").write_bytes((tmp_path / "0.ogive").read_bytes()[:500])
    assert run(["mark", str(tmp_path), "--json"]) == 0
    good, plain, damaged = json.loads(capsys.readouterr().out)["students"]
    assert (good["score"], plain["score"], damaged["score"]) == (6, 0, 0)
    assert "not started from a lab" in plain["problem"] and "damaged" in damaged["problem"]
    assert [line[2] for line in grade_sheet(mark_files(handed_in([tmp_path]))).rows] == [
        6,
        None,
        None,
    ]
    assert run(["mark", str(tmp_path)]) == 0 and "Q7 in words: =1+1" in capsys.readouterr().out


def test_answers_stay_text_in_a_spreadsheet(mark, tmp_path):
    rows = mark(finished("@SUM(A1)"))
    write_grades(rows, path := tmp_path / "grades.csv")
    (line,) = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    assert (line["Student"], line["Q7 in words"], line["Score"]) == ("'@SUM(A1)", "'=1+1", "6")
    write_grades(rows, path := tmp_path / "grades.xlsx")
    with zipfile.ZipFile(path) as book:
        assert b"=1+1" in book.read("xl/sharedStrings.xml")
        assert not any(b"<f>" in book.read(name) for name in book.namelist())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1. Go. <!-- done: __class__.x = 1 -->", "should read like"),
        ("1. Which?\n- [ ] a\n- [ ] b\n<!-- choice -->", "needs options"),
        ("1. How many? <!-- number: 12 -->", "inputs.0.sample.mean"),
        ("<!-- draw: a = few -->\n1. Say. <!-- words -->", "1.5 to 3.0"),
        ("<!-- data: x = 9 from gamma(2, 3) -->\n1. Say. <!-- words -->", "shape=2"),
        (
            "<!-- data: x = 9 from exponential(mean=2) -->\n"
            "1. Find. <!-- number: inputs.x.sample.average -->",
            "data have no “average”",
        ),
    ],
)
def test_a_fault_in_a_lab_is_named(text, cause):
    with pytest.raises(OgiveError, match=cause):
        starting_project(parse_lab("# Title\n" + text, "mine", "s1"))
