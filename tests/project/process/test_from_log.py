from dataclasses import replace

import pytest
from process_logs import clinic, discovered, log_text
from processes import JACKSON, JACKSON_CURVES, project_of

from ogive import read_table
from ogive.core.process.spec import Team
from ogive.formats.tables.events.guessing import guess_roles
from ogive.formats.tables.events.visits import Visits
from ogive.project.process.staffing import staff_of

SHIFTS = (0,) * 8 + (2,) * 3 + (4,) * 5 + (3,) * 3 + (0,) * 5


def staff_in(text, tmp_path):
    (tmp_path / "log.csv").write_text(text, encoding="utf-8")
    table = read_table(tmp_path / "log.csv")
    roles = replace(guess_roles(table), classes="Class" if "Class" in table.names else "")
    visits = Visits(roles).apply(table)
    return staff_of(visits, "min", visits.column("Activity").labels)


def counts_of(staff):
    return {frozenset(team.activities): team.counts for team in staff.teams}


def test_teams_shifts_and_priority_are_those_that_wrote_the_log(tmp_path):
    staff = staff_in(log_text(clinic(SHIFTS)), tmp_path)
    assert counts_of(staff) == {
        frozenset({"Reception"}): (1,),
        frozenset({"Triage", "Dressing"}): (2,),
        frozenset({"Doctor"}): SHIFTS,
        frozenset({"X-ray"}): (1,),
    }
    assert [team.name for team in staff.teams if team.overtakings] == ["Doctor"]
    assert staff.priority == ("Urgent", "Routine")


def test_a_weekend_with_fewer_servers_is_seen(tmp_path):
    week = (3,) * 120 + (2,) * 48
    counts = counts_of(staff_in(log_text(clinic(week)), tmp_path))[frozenset({"Doctor"})]
    assert [counts[24 * day + 11] for day in range(7)] == [3, 3, 3, 3, 3, 2, 2]


def test_servers_are_those_on_duty_at_once_and_not_the_payroll(tmp_path):
    header, *rows = (line.split(",") for line in log_text(clinic()).splitlines())
    for row in rows:  # another crew on odd days
        row[4] += "ab"[int(row[5][8:10]) % 2]
    text = "\n".join(",".join(row) for row in [header, *rows])
    assert counts_of(staff_in(text, tmp_path))[frozenset({"Doctor"})] == (3,)


def test_without_people_servers_are_counted_and_a_delay_has_none(tmp_path):
    staff = staff_in(log_text(project_of(JACKSON, JACKSON_CURVES), people=False), tmp_path)
    assert counts_of(staff) == {frozenset("A"): (2,), frozenset("B"): (1,)}
    assert staff.delays == ("Travel",) and not staff.priority


def test_an_activity_seen_once_keeps_its_time(tmp_path):
    text = log_text(project_of(JACKSON, JACKSON_CURVES), cases=60, people=False)
    text += "999,2026-03-02 01:00:00,Rare,2026-03-02 01:00:00,2026-03-02 01:07:00\n"
    (tmp_path / "log.csv").write_text(text, encoding="utf-8")
    project, notes = discovered(tmp_path / "log.csv")
    process = project.model.process
    time = project.find_input(process.station("Rare").time)
    assert time.distribution.moments().mean == pytest.approx(7) and time.unit == "min"
    assert process.team("A") == Team("A", (2,))
    assert any("nothing to fit for “Rare”" in note for note in notes)
    assert not any("cannot be run" in note for note in notes)
