"""What the Uncertainty page shows in each state of the model and its study."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path

from ogive.core.readable import readable
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.nesting import level_counts
from ogive.core.uncertainty.records import Design, Findings
from ogive.core.wording import counted, duration, listed
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project, Study
from ogive.project.uncertainty import studies, units
from ogive.views.message import Message
from ogive.views.plots.inks import Inks
from ogive.views.uncertainty import tabs
from ogive.views.uncertainty.warnings import all_warnings, warnings_view
from ogive.views.view import Gist, View, sentence_of

NEED = (
    "Choose a model to feed with the project’s inputs. Ogive runs it under every plausible "
    "version of them."
)
NO_MODEL = Message("Choose a model, or open a simulation example from the Start page.")
NO_NEW_VALUES = Message("Type new observations of an input, to see what they do to the result.")

_TABS = {
    "model": ("Model", "What is simulated, and how it is run"),
    "result": ("Result", "How far the answer can be trusted, and which input is to blame"),
    "intervals": ("Intervals", "Each interval, and what it means"),
    "components": ("Sources", "Where the uncertainty comes from: the variance components"),
    "new": ("New data", "Update the result with further observations, without new runs"),
    "repeat": (
        "Repeat on fresh data",
        "Pretend that the fits are true, and see how often each kind of interval catches the truth",
    ),
    "warnings": ("Warnings", "What the data are too few to promise, and what the study leaves out"),
    "failures": ("Failures", "The runs that failed, with their seeds"),
}


class Step(StrEnum):
    """What the page's main button would do, in its own words."""

    RUN = "Run"
    EXTEND = "Extend"
    RESUME = "Resume"
    RUN_AGAIN = "Run again"


@dataclass(frozen=True)
class Controls:
    tabs: dict[str, tuple[str, str]]
    """The title and tooltip of each tab on offer."""
    outputs: list[str]
    runs_here: bool
    """False if another simulator makes the runs."""
    step: Step
    can_run: bool


@dataclass(frozen=True)
class DesignFields:
    """Which counts a design takes."""

    runs: bool
    inner: bool
    branches: bool


@dataclass(frozen=True)
class StudyTab:
    """All that a tab's picture depends on, so that equal ones need no redrawing."""

    tab: str
    study: Study | None
    found: Findings | None
    running: bool
    inks: Inks | None = None


def controls(project: Project, study: Study | None, running: bool) -> Controls:
    """`study` is the one on show, which is the partial one while it runs."""
    findings = study.findings if study else ()
    offered = ["model", "result"]
    if findings:
        offered += ["intervals", "components", "new", "repeat"]
    if study and all_warnings(study):
        offered.append("warnings")
    if study and study.runs.failures:
        offered.append("failures")
    return Controls(
        tabs={key: _TABS[key] for key in offered},
        outputs=[found.output for found in findings],
        runs_here=runs_here(project),
        step=next_step(project),
        can_run=not running,
    )


def next_step(project: Project) -> Step:
    if not project.study or not studies.continues(project.study, project.design, project):
        return Step.RUN
    if project.design.runs > project.study.design.runs:
        return Step.EXTEND
    if studies.is_finished(project.study):
        return Step.RUN_AGAIN
    return Step.RESUME


def design_fields(design: Design) -> DesignFields:
    return DesignFields(
        runs=design.kind != "nested",
        inner=design.kind != "auto",
        branches=design.kind not in ("auto", "direct"),
    )


def untried_message(project: Project) -> Message:
    if runs_here(project):
        return Message("Try one run, to check the model and to see how long the study will take.")
    return Message("Export the runs, make them, and import the outputs.")


def trial_message(trial: studies.Trial, design: Design, workers: int) -> Message:
    levels = len(trial.levels) if design.levels else trial.factors
    count, usual = designs.run_count(design, levels), designs.plug_in_count(design, levels)
    outputs = [f"{name} {readable(value)}" for name, value in trial.outputs.items()]
    seconds = (count + usual) * trial.seconds / workers
    text = (
        f"One run gave {listed(outputs[:4])}. The study makes {counted(count, 'run')}, and "
        f"{usual:,} for the usual interval, in {duration(seconds)}."
    )
    if design.kind == "nested" and design.levels and levels:
        pairs = zip(trial.levels, level_counts(design, levels), strict=True)
        text += f" Its levels: {'; '.join(f'{size} of {name}' for name, size in pairs)}."
    return Message(text)


def versions_text(design: Design) -> str:
    counts = design.levels if design.kind == "nested" else ()
    return " ".join(map(str, counts or [design.branches]))


def exported_message(study: Study, path: str, variates: int) -> Message:
    text = f"Wrote {counted(len(study.runs.scenarios), 'run')} to {path}."
    if variates:
        text += (
            f" Each has a file with {counted(variates, 'value')} of each input; raise “Input "
            "values per run” if a run uses more."
        )
    return Message(f"{text} Save the project, so that their outputs can be imported later.")


def awaited(study: Study) -> str:
    """For a study whose runs another program makes. Empty once all are accounted for."""
    runs = study.runs
    count = len(runs.scenarios) - int(runs.made.sum()) - len(runs.failures)
    if count <= 0:
        return ""
    return (
        f"The study awaits the outputs of {count:,} of its {len(runs.scenarios):,} exported runs. "
        "Import them on the Uncertainty page."
    )


def discarding_message(lost: int, go_on: Callable[[], object]) -> Message:
    text = (
        f"Exporting starts a new study, in place of the one with {counted(lost, 'finished run')}."
    )
    return Message(text, "warning", (("Discard it and export…", go_on),))


def study_tab(
    tab: str, study: Study | None, output: str, running: bool, inks: Inks | None = None
) -> StudyTab:
    findings = study.findings if study else ()
    found = next((each for each in findings if each.output == output), None)
    return StudyTab(tab, study, found, running, inks)


def asks_for_unit(shown: StudyTab, project: Project) -> bool:
    at_rest = shown.tab == "result" and shown.found is not None and not shown.running
    return at_rest and units.takes_typed_units(project)


def is_stale(shown: StudyTab, project: Project) -> bool:
    if not shown.study or shown.running:
        return False
    return not studies.is_current(shown.study, project)


def study_view(shown: StudyTab) -> View | None:
    """From the saved runs alone. A tab that needs more work falls back on the result."""
    study, found = shown.study, shown.found
    if not study:
        return None
    ended_without_result = not found and not shown.running
    if study.runs.failures and (shown.tab == "failures" or ended_without_result):
        return tabs.failures_view(study)
    if not found:
        return None
    if shown.tab == "intervals":
        return tabs.intervals_view(study, found)
    if shown.tab == "warnings":
        return warnings_view(study)
    if shown.tab == "components":
        return tabs.components_view(study, found, shown.inks)
    return tabs.result_view(study, found, inks=shown.inks)


def gist_of(view: View | None, shown: StudyTab, project: Project) -> Gist:
    if not view or not view.gist.value:
        return Gist()
    if is_stale(shown, project):
        return Gist("Out of date", f"It was: {view.gist.value}")
    if shown.running:
        return Gist(view.gist.value, f"so far; {view.gist.qualifier}")
    return view.gist


def running_message(progress: str, found: Findings | None) -> Message:
    so_far = tabs.verdict(found) if found else ""
    return Message(f"{progress} {so_far}")


def resting_message(
    project: Project, study: Study | None, view: View | None, stale: bool
) -> Message:
    """The sentence under `view` while no study is running."""
    if not study or not view:
        return _no_result_message(project)
    if stale:
        return Message(
            f"Stale: {_changes(project, study)} since. It said: {view.sentence}", "warning"
        )
    if not studies.is_finished(study) and not study.runs.failures:
        return Message(f"{tabs.runs_made(study)} {view.sentence}", "warning")
    return sentence_of(view)


def _changes(project: Project, study: Study) -> str:
    if studies.is_current(replace(study, loaded={}), project):
        names = Bound.of(project).changed_files(study.loaded)
        return f"{listed([f'“{Path(name).name}”' for name in names[:3]])} changed"
    return "the inputs or the model have changed"


def _no_result_message(project: Project) -> Message:
    if runs_here(project):
        return Message(
            f"Press {next_step(project)} to see how far the model’s answer can be trusted."
        )
    return Message("Import the outputs to see the result.")


def runs_here(project: Project) -> bool:
    return not project.model or project.model.kind != "table"
