"""A project that uses every feature. `python -m everything` saves it for the current format."""

import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import event_logs
from members import DISTRIBUTIONS
from months import month, reading
from remote_workshop import workshop

from ogive import distribution, read_table
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.dependence.records import Expectation, Surface
from ogive.core.elicitation.opinion import Opinion
from ogive.core.fitting.ranking.comparison import compare
from ogive.core.fitting.request import FitRequest
from ogive.core.posterior.belief import Belief
from ogive.core.shaping.pins import Pin
from ogive.core.uncertainty.records import Design
from ogive.formats.tables.events.guessing import guess_roles
from ogive.formats.tables.exclusions import Rule
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin, read_origin
from ogive.formats.tables.recipe import NewColumn, Subset
from ogive.project import edits
from ogive.project.arrivals.edits import add_drawn
from ogive.project.arrivals.settings import add_from_data
from ogive.project.data import cleaning
from ogive.project.data import edits as data_edits
from ogive.project.data.edits import add_dataset
from ogive.project.data.observations import linked_sample
from ogive.project.data.renewal import renew
from ogive.project.decision import metamodel, selection
from ogive.project.dependence.edits import replace_group, set_autocorrelations, with_shape
from ogive.project.discovery.edits import add_discovered, fit_plan
from ogive.project.discovery.guessing import guessed_step
from ogive.project.discovery.plan import plan_inputs
from ogive.project.elicitation import edits as meetings
from ogive.project.elicitation import panel
from ogive.project.elicitation.adopting import adopt
from ogive.project.elicitation.curves import POOL
from ogive.project.elicitation.meeting import Workshop
from ogive.project.fitting import edits as fitting
from ogive.project.fitting.assessing import assessed, checks_of
from ogive.project.fitting.many import Wanted, add_fitted, fit_many
from ogive.project.labs.record import Entry, LabWork
from ogive.project.process.from_log import add_process
from ogive.project.report import ReportSettings
from ogive.project.resources import EXAMPLES
from ogive.project.simulation.binding import Machine
from ogive.project.simulation.edits import chosen
from ogive.project.simulation.examples import example_project
from ogive.project.state import DataLink, Group
from ogive.project.storage.archive import FORMAT_VERSION, save_project
from ogive.project.uncertainty import studies

HOSTILE = '=1+1 <script>alert("é")</script> & co'
SAVED = Path(__file__).parent / "project" / "saved"


def with_fits(project):
    table, link = read_table(EXAMPLES[0].path), DataLink(edits.next_id(project), "eruptions")
    project = add_dataset(project, HOSTILE, table, EXAMPLES[0].credit)
    key, sample = edits.next_id(project), linked_sample(table, link)
    found = list(
        compare(
            sample, [FitRequest("gamma"), FitRequest("bezier", points=6), FitRequest("poisson")]
        )
    )
    project = fitting.record_fits(
        edits.add_input(project, HOSTILE, unit=HOSTILE, data=link),
        key,
        link,
        found,
        checks_of(table, link),
    )
    project = fitting.record_test(project, key, found[0], assessed(found[0], sample, 19, 1))
    return set_autocorrelations(project, key, [-0.4])


def with_meeting(project):
    key, when = edits.next_id(project), datetime(2026, 1, 5, 9, 30)

    def hold(meeting):
        for expert, mode in (("1", 20), ("2", 40)):
            opinion = Opinion(
                method="three_point", answers=(("low", 10), ("high", 90), ("mode", mode))
            )
            meeting = meetings.add_expert(meeting, when) if expert == "2" else meeting
            meeting = meetings.revise(
                meeting, expert, when, opinion=opinion, rationale=f"Illustrative: {HOSTILE}"
            )
        return meetings.reveal(meeting, when)

    return adopt(
        meetings.in_meeting(edits.add_input(project, "repair"), key, hold), key, POOL, when
    )


def with_recipe(project):
    """Pasted data with its reading, new columns of each kind, roles and a subset."""
    rows = [
        f"2026-01-0{day},0{day}:30,{5 * day}-{5 * day + 5},{day},{'ab'[day % 2]}"
        for day in range(1, 7)
    ]
    text = "\n".join(["date,time,class,count,shift", *rows])
    key, source = edits.next_id(project), Source.from_text(text)
    reading = read_origin(Origin.of(source), source, ReadOptions())
    project = data_edits.add_reading(project, *reading)
    for step in (
        NewColumn("when", "date", plus="time"),
        NewColumn("gap", "when", gaps=True, unit="h"),
    ):
        project = data_edits.add_column(project, key, step)
    ends = (NewColumn(end, "class", end=end) for end in ("lower", "upper"))
    project = data_edits.add_intervals(project, key, *ends, "count")
    return data_edits.add_subset(project, key, Subset("shift", ("a",)))


def with_log(project):
    """A log that is discovered, cleaned and added to. Its process is set aside."""
    key, text = edits.next_id(project), event_logs.by_activity(event_logs.workshop(40))
    origin, table = reading(text, "log.csv")
    plan = plan_inputs(table, guessed_step(table, guess_roles(table)))
    project = data_edits.add_reading(project, origin, table)
    project, found = add_discovered(project, key, fit_plan(plan))
    project = chosen(add_process(project, found)[0], "inventory")
    project = cleaning.leave_out(project, found.dataset, Rule("Duration", high=900, cells=True))
    key = edits.next_id(project)
    project = data_edits.add_reading(project, *reading(month(3, days=3)))
    link = DataLink(key, "cost", where=(Subset("kind", ("A",)),))
    project = add_fitted(project, fit_many(project, [Wanted("cost of A", link)]))
    project = cleaning.leave_out(project, key, cleaning.picked(project, project.datasets[-1], [1]))
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "april.csv").write_text(month(4, days=3), "utf-8")
        return renew(project, key, path, append=True)


def with_workshop(project):
    when = datetime(2026, 1, 6, 9, 30)
    project = panel.close_round(project, when)
    for item in workshop().inputs:
        project = edits.add_input(project, item.name, unit=item.unit, meeting=item.meeting)
    return replace(project, workshop=Workshop("Illustrative", ("Ann", "Bo"), False, "global"))


def with_pair(project):
    curve, first = distribution("gamma", shape=2, scale=3), int(edits.next_id(project))
    for name in ("left", "right"):
        project = edits.add_input(project, name, distribution=curve, pins=(Pin.on(curve, "mean"),))
    surface = Surface(((0.4, 0.1), (0.1, 0.4)))
    members, target = (str(first), str(first + 1)), ((1, 0.2), (0.2, 1))
    group = Group(edits.next_id(project), members, target, "spearman", "bezier", surface=surface)
    return replace(project, vectors=(*project.vectors, group), ids_used=project.ids_used + 1)


def everything():
    project = with_recipe(with_meeting(with_fits(example_project("inventory"))))
    project = replace(
        with_pair(with_workshop(with_log(project))),
        report=ReportSettings(HOSTILE, "Ogive", "Notes", ("posterior",), "simio"),
        lab=LabWork("2-fit", "s1", entries=(Entry(0, "12"), Entry(1, skipped=True))),
    )
    group = with_shape(project.vectors[0], 0, 1, PairShape("clayton"))
    project = replace_group(project, replace(group, prior=Expectation(group.target, 5.0)))
    project = edits.change_input(
        project,
        project.inputs[0].id,
        belief=Belief("averaged", distribution("exponential", mean=9), 4.0),
    )
    coal = edits.next_id(project)
    project = add_dataset(project, "coal", read_table(EXAMPLES[3].path), EXAMPLES[3].credit)
    project = add_drawn(add_from_data(project, coal, "year", None, "year"))
    for member in DISTRIBUTIONS:
        project = edits.add_input(project, member.family, distribution=member)
    questions = replace(
        project.questions,
        threshold=0.88,
        ranges=(("stock of nuts", 10.0, 20.0),),
        metamodel_runs=60,
        alternatives=({}, {"stock of nuts": 30.0}),
        observed=(0.9,),
        win_draws=10,
        costs=(("bolts", 2.0),),
    )
    project = replace(
        project,
        design=Design(runs=300, level=0.9),
        questions=questions,
        drawing=replace(project.drawing, draws=200),
    )
    study, exploration = (
        studies.run_study(project, design, None, Machine())
        for design in (project.design, metamodel.exploring_design(project))
    )
    return replace(
        project,
        study=study,
        exploration=exploration,
        contest=selection.run_selection(project, Machine()),
    )


if __name__ == "__main__":
    if (target := SAVED / f"format-{FORMAT_VERSION}.ogive").exists():
        raise SystemExit(f"{target.name} exists. A released format's project is never made again.")
    save_project(everything(), target)
