"""What the Posterior page offers for an input, a group or an arrival process."""

from dataclasses import dataclass

from ogive.core.posterior.model import Posterior
from ogive.core.wording import counted, listed
from ogive.project.posterior.basis import subject_of
from ogive.project.state import Arrivals, Group, Input, Project
from ogive.views.message import Message

Thing = Input | Group | Arrivals

NEED = (
    "See which other curves your data leave plausible. That needs an input with a curve, or an "
    "arrival process."
)
NO_THINGS = Message("Fit, shape or elicit an input first.")
FIRST_PAIR = (0, 1)
TABS = {
    "curves": ("Curves", "The distributions that the data leave plausible"),
    "parameters": ("Parameters", "Each parameter before the data (prior) and after (posterior)"),
    "families": ("Families", "How likely each family is"),
    "matrix": ("Correlations", "Each base correlation, with its range"),
    "rates": ("Rates", "The rate in each interval"),
    "chains": ("Reliability", "Whether the computation has settled: do its Markov chains agree?"),
}
_QUICK_UPDATES = 4


@dataclass(frozen=True)
class Entry:
    """A line of the page's list."""

    name: str
    thing: Thing


def entries(project: Project) -> dict[str, Entry]:
    """All that can have a posterior, by id."""
    found = {item.id: Entry(item.name, item) for item in project.inputs if item.distribution}
    for group in project.vectors:
        if set(group.members) <= set(found):
            first, second = (found[member].name for member in group.members[:2])
            others = second if len(group.members) == 2 else "others"
            found[group.id] = Entry(f"{first} with {others}", group)
    return found | {item.id: Entry(item.name, item) for item in project.arrivals}


def chosen_thing(project: Project, key: str) -> Thing:
    """The first, if `key` names none."""
    found = entries(project)
    return found.get(key, next(iter(found.values()))).thing


def tabs_of(project: Project, thing: Thing) -> dict[str, tuple[str, str]]:
    return {key: TABS[key] for key in _tab_keys(project, thing)}


def shown_pair(thing: Thing, picked: tuple[int, int]) -> tuple[int, int]:
    if isinstance(thing, Group) and max(picked) < len(thing.members):
        return picked
    return FIRST_PAIR


def pair_at(row: int, column: int) -> tuple[int, int] | None:
    """The pair in a cell of the table of correlations, whose first column holds names."""
    other = column - 1
    if row < 0 or other < 0 or row == other:
        return None
    return row, other


def shows_live_chains(tab: str, updates: int) -> bool:
    """Other tabs give way to the running chains only when the wait is long."""
    if tab == "chains":
        return updates > 0
    return updates > _QUICK_UPDATES


def may_share_rows(project: Project, thing: Thing) -> bool:
    """Whether it is an ungrouped input, and another input reads a column beside its own."""
    if not isinstance(thing, Input) or not thing.data or project.group_of(thing.id):
        return False
    others = [item.data for item in project.inputs if item.data]
    return any(
        other.dataset == thing.data.dataset and other.column != thing.data.column
        for other in others
    )


def exported_message(posterior: Posterior, path: str) -> Message:
    return Message(f"Wrote {counted(posterior.draws, 'draw')} to {path}.{known_note(posterior)}")


def _tab_keys(project: Project, thing: Thing) -> list[str]:
    if isinstance(thing, Arrivals):
        return ["rates"]
    if isinstance(thing, Group):
        return ["matrix", "chains"]
    match subject_of(project, thing).kind:
        case "known":
            return ["curves"]
        case "auto" | "nonparametric":
            return ["curves", "parameters"]
        case "averaged":
            return ["curves", "families", "parameters", "chains"]
        case _:
            return ["curves", "parameters", "chains"]


def known_note(posterior: Posterior) -> str:
    """To follow another sentence."""
    if not posterior.known:
        return ""
    return f" Treated as known: {listed(posterior.known)}."
