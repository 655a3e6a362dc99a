"""What the Process page says, from the first fault to the advice at the end."""

from typing import NamedTuple

from ogive.core.wording import counted
from ogive.views.decision.staffing import staffing_advice
from ogive.views.message import Level
from ogive.views.process.standing import Result, Standing, load_text
from ogive.views.uncertainty.overview import miss_of
from ogive.views.uncertainty.tabs import result_view, runs_made
from ogive.views.view import Gist

NEED = (
    "Draw the clinic, call centre or shop as stations that cases pass through. Ogive shows where "
    "they wait, how sure that is, and where one more server would help."
)
NO_PROCESS = "Start a process, or let Discover build one from an event log."


class Words(NamedTuple):
    gist: Gist
    sentence: str
    level: Level = "info"


def words_of(standing: Standing, result: Result | None, running: bool = False) -> Words:
    if standing.fault:
        return Words(Gist("Not ready to run"), standing.fault, "warning")
    overload = standing.overload()
    if result and not result.stale:
        return _with_result(standing, result, running)
    gist, text = _load_gist(standing), "Click a station or an arrow to edit it, or press Run."
    if result:
        was = result_view(result.study, result.found).gist.value
        text = f"Stale: the process or its inputs have changed. Press Run. It said: {was}."
    if overload:
        return Words(gist, f"{overload} Add servers there, or compare staffing.", "warning")
    return Words(gist, text, "warning" if result else "info")


def _load_gist(standing: Standing) -> Gist:
    if not standing.loads or not (loads := standing.loads.teams):
        return Gist(counted(len(standing.process.stations), "station"), "and no one waits")
    overloaded = standing.loads.overloaded
    team = max(overloaded or loads, key=lambda name: loads[name])
    if overloaded:
        return Gist(f"{team} cannot keep up", f"with a load of {load_text(loads[team])}")
    return Gist(f"Busiest: {team}", f"with a load of {load_text(loads[team])}")


def _with_result(standing: Standing, result: Result, running: bool) -> Words:
    study, found = result.study, result.found
    view = result_view(study, found)
    if running:
        return Words(Gist(view.gist.value, f"so far; {view.gist.qualifier}"), "")
    overload, advice = standing.overload(), staffing_advice(standing.project)
    if miss := miss_of(found):  # the rest is on the Uncertainty page
        return Words(view.gist, " ".join(filter(None, [miss, overload, advice])), "warning")
    if overload:
        text = f"{overload} So “{found.output}” has no steady value. {advice}"
        return Words(_load_gist(standing), text.strip(), "warning")
    unfinished = "" if study.runs.made.all() or study.runs.failures else runs_made(study)
    text = " ".join(filter(None, [unfinished, advice, view.sentence]))
    gist = view.gist
    if study.known and not found.shares and gist.qualifier:
        gist = Gist(gist.value, f"{gist.qualifier} if the inputs are exactly right")
    return Words(gist, text, "warning" if view.doubtful or unfinished else "info")
