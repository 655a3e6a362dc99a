"""A comparison of a process's staffing, in the user's words."""

from collections.abc import Mapping

from ogive.core.posterior.model import Posterior
from ogive.core.process.spec import Team
from ogive.core.uncertainty.shares import contenders
from ogive.project.decision.purchases import lots_of
from ogive.project.decision.selection import is_current
from ogive.project.process.slots import process_of
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project
from ogive.project.uncertainty import studies
from ogive.views.uncertainty.overview import miss_of
from ogive.views.uncertainty.warnings import some_of

AS_NOW = "as now"
_SERVERS_AT = Team("").decision


def is_staffing(key: str) -> bool:
    return key.startswith(_SERVERS_AT)


def staffing_label(alternative: Mapping[str, float], usual: Mapping[str, float]) -> str:
    """As in "+1 at Triage"."""
    parts = []
    for key, more in _changes(alternative, usual).items():
        if is_staffing(key):
            team = key.removeprefix(_SERVERS_AT)
            parts.append(f"{more:+g} at {team}")
        else:
            parts.append(f"{key} {alternative[key]:g}")
    return ", ".join(parts) or AS_NOW


def staffing_advice(project: Project) -> str:
    """Where to add a server. Empty unless a settled comparison says so."""
    saved = project.contest
    if not saved or not is_current(saved, project) or (found := saved.selection).tied:
        return ""
    usual = Bound.of(project).decisions
    changes = [_changes(each, usual) for each in project.questions.alternatives]
    best = changes[found.best]
    adds_one = list(best.values()) == [1] and is_staffing(next(iter(best)))
    if found.stopped_by in ("", "budget") or {} not in changes or not adds_one:
        return ""
    team = next(iter(best)).removeprefix(_SERVERS_AT)
    if log_doubt(project):
        return f"In the model, a server at “{team}” does most for “{saved.output}”."
    return f"Add a server at “{team}”: of those compared, that does most for “{saved.output}”."


def what_to_collect(project: Project, output: str, posterior: Posterior) -> str:
    """What would bring more of the inputs that are most to blame, in the data plan's words."""
    if not (study := project.study) or not studies.is_current(study, project):
        return ""
    found = next((each for each in study.findings if each.output == output), None)
    if not found or not found.resolved:
        return ""
    lots = lots_of(posterior, project)
    purchases = [lot.purchase for name in contenders(found) for lot in lots if name in lot.factors]
    wanted = list(dict.fromkeys(f"{each.units} of {each.of}" for each in purchases))
    return f"To be surer, collect more {some_of(wanted)}." if wanted else ""


def log_doubt(project: Project) -> str:
    """Why a process from a log may not stand for the real one. A study makes the check."""
    if not (process := process_of(project)) or not process.log:
        return ""
    if (study := project.study) and study.findings and studies.is_current(study, project):
        return miss_of(study.findings[0])
    return "Press Run on the Process page to learn whether the model does what its log shows."


def _changes(alternative: Mapping[str, float], usual: Mapping[str, float]) -> dict[str, float]:
    """All of a process's decisions are rounded when it is run."""
    steps = {key: round(alternative.get(key, now)) - round(now) for key, now in usual.items()}
    return {key: step for key, step in steps.items() if step}
