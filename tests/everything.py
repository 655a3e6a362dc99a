"""A project that uses every feature. `python -m everything` saves it for the current format."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

from members import DISTRIBUTIONS

from ogive import distribution, read_table
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.elicitation.opinion import Opinion
from ogive.core.fitting.ranking.comparison import compare
from ogive.core.fitting.request import FitRequest
from ogive.core.posterior.belief import Belief
from ogive.core.uncertainty.records import Design
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin, read_origin
from ogive.formats.tables.recipe import NewColumn, Subset
from ogive.project import edits
from ogive.project.arrivals.edits import add_drawn
from ogive.project.arrivals.settings import add_from_data
from ogive.project.data import edits as data_edits
from ogive.project.data.edits import add_dataset
from ogive.project.data.observations import linked_sample
from ogive.project.decision import metamodel, selection
from ogive.project.dependence.edits import replace_group, set_autocorrelations, with_shape
from ogive.project.elicitation import edits as meetings
from ogive.project.elicitation.adopting import adopt
from ogive.project.elicitation.curves import POOL
from ogive.project.fitting import edits as fitting
from ogive.project.fitting.assessing import assessed, checks_of
from ogive.project.resources import EXAMPLES
from ogive.project.simulation.binding import Machine
from ogive.project.simulation.examples import example_project
from ogive.project.state import DataLink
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


def everything():
    project = with_recipe(with_meeting(with_fits(example_project("inventory"))))
    project = replace_group(project, with_shape(project.vectors[0], 0, 1, PairShape("clayton")))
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
        design=Design(runs=300),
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
    SAVED.mkdir(exist_ok=True)
    save_project(everything(), SAVED / f"format-{FORMAT_VERSION}.ogive")
