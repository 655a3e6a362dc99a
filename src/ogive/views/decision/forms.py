"""What the Decide page's forms hold, and which of their rows apply."""

from dataclasses import dataclass

from ogive.core.decision.data_plan import Sources
from ogive.core.decision.records import Questions
from ogive.core.uncertainty.level import level_text
from ogive.core.wording import number, percent
from ogive.project.decision.metamodel import StudyMetamodel, exploring_design
from ogive.project.decision.selection import alternative_rows
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project
from ogive.project.uncertainty import studies
from ogive.views.simulation.settings import setting_title, shown_settings

AIMS = {"plan": "Narrow the interval", "threshold": "Decide go or no-go"}
GOALS = {"min": "smallest", "max": "largest"}
METAMODEL_VIEWS = {
    "curve": "Response curves",
    "check": "How well it predicts",
    "stand_in": "As a stand-in for runs",
    "calibration": "Match the real system",
    "inversion": "Match experts’ percentiles",
}
_USUAL_LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)


@dataclass(frozen=True)
class DataPlanForm:
    aim: str
    budget: str
    threshold: str
    stake: str


@dataclass(frozen=True)
class MetamodelForm:
    shown: str
    """One of `METAMODEL_VIEWS`."""
    observed: str
    bias: str
    runs: str
    range_keys: list[str]
    ranges: list[list[str]]
    shows_ranges: bool
    shows_run: bool
    can_run: bool


@dataclass(frozen=True)
class SelectionForm:
    goal: str
    pcs: str
    eoc: str
    budget: str
    delta: str
    first_stage: str
    win_draws: str
    costs: str
    budget_title: str
    keys: list[str]
    """The decision parameter in each column of `alternatives`."""
    alternatives: list[list[str]]
    shows_delta: bool
    """The indifference zone takes the place of the opportunity cost."""
    common: bool
    usual_budget: str
    can_run: bool


def output_names(project: Project) -> list[str]:
    """A model's outputs are known only from its runs. A stale study's may be another model's."""
    made = [study for study in (project.study, project.exploration) if study]
    candidates = [list(each.runs.outputs) for each in made if studies.is_current(each, project)]
    if project.contest:
        candidates.append(list(project.contest.outputs))
    candidates += [list(study.runs.outputs) for study in made]
    return next((names for names in candidates if names), [])


def data_plan_form(questions: Questions, part: str) -> DataPlanForm:
    return DataPlanForm(
        aim=part if part in AIMS else "plan",
        budget=_field_text(questions.budget),
        threshold=_field_text(questions.threshold),
        stake=_field_text(questions.stake),
    )


def cost_rows(sources: Sources) -> list[list[str]]:
    return [
        [name, _field_text(cost)] for name, cost in zip(sources.names, sources.costs, strict=True)
    ]


def metamodel_form(project: Project, bound: Bound, part: str, running: bool) -> MetamodelForm:
    questions = project.questions
    ranges = {
        name: f"{_field_text(low)}  {_field_text(high)}" for name, low, high in questions.ranges
    }
    keys = shown_settings(project, bound.decisions)
    return MetamodelForm(
        shown=part if part in METAMODEL_VIEWS else "curve",
        observed="  ".join(_field_text(value) for value in questions.observed),
        bias=_field_text(questions.bias),
        runs=str(questions.metamodel_runs),
        range_keys=keys,
        ranges=[[setting_title(key), ranges.get(key, "")] for key in keys],
        shows_ranges=bool(bound.decisions) and bound.spec.kind != "table",
        shows_run=exploring_design(project) is not None,
        can_run=not running,
    )


def percentile_rows(questions: Questions, output: str) -> dict[float, list[str]]:
    """By level: its words, and the experts' value if they gave one."""
    judged = questions.percentiles_of(output)
    return {
        level: [f"{percent(level)} chance it is below", _field_text(judged.get(level))]
        for level in sorted({*_USUAL_LEVELS, *judged})
    }


def factor_names(metamodel: StudyMetamodel, bound: Bound, shown: str) -> list[str]:
    """The weightiest first. A decision has a curve, but cannot be calibrated."""
    model = metamodel.model
    names = [model.names[i] for i in (-abs(model.linear.weights)).argsort()]
    return [name for name in names if shown == "curve" or name not in bound.decisions]


def selection_form(project: Project, bound: Bound, running: bool) -> SelectionForm:
    questions, rules = project.questions, project.questions.rules
    keys = shown_settings(project, bound.decisions)
    if bound.spec.kind == "process":  # it can have dozens, of which few are compared
        varied = {key for each in questions.alternatives for key in each}
        keys.sort(key=lambda key: key not in varied)
    columns = [list(bound.decisions).index(key) for key in keys]
    rows = alternative_rows(project, bound)[:, columns].tolist()
    return SelectionForm(
        goal="max" if rules.maximize else "min",
        pcs=level_text(rules.pcs) if rules.pcs else "",
        eoc=_field_text(rules.eoc),
        budget=_field_text(rules.budget),
        delta=_field_text(rules.delta),
        first_stage=_field_text(rules.first_stage),
        win_draws=str(questions.win_draws),
        costs="  ".join(_field_text(cost) for cost in rules.costs),
        budget_title="Most cost in all" if rules.costs else "Most runs in all",
        keys=keys,
        alternatives=[[_field_text(value) for value in row] for row in rows],
        shows_delta=rules.procedure == "kn++",
        common=rules.paired,
        usual_budget=f"{rules.usual_runs:,} {'runs of' if rules.costs else 'for'} each",
        can_run=bool(questions.alternatives) and not running,
    )


def _field_text(value: float | None) -> str:
    return "" if value is None else number(value, 8)
