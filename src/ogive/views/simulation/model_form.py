"""What the Model tab's form shows for each kind of model."""

from collections.abc import Mapping
from dataclasses import dataclass

from ogive.core.simulation.builtin.base import Slot
from ogive.core.simulation.builtin.registry import BUILT_IN
from ogive.core.simulation.formula import FUNCTIONS, ROWS_A_RUN, identifier
from ogive.core.simulation.spec import ModelSpec
from ogive.core.wording import listed, number
from ogive.project.simulation import binding
from ogive.project.state import Project
from ogive.views.decision.staffing import is_staffing
from ogive.views.simulation.settings import setting_title, shown_settings, units_note

_HELP = {
    "script": "Ogive calls model(inputs, rng) in your file for each run, in a separate process. "
    "The template explains the rest.",
    "command": "For each run, Ogive writes a JSON file of parameters, random values and a seed, "
    "and starts this command with the file’s name at {inputs}, or else last. Its last line of "
    "output must be a number, or a JSON object of numbers.",
    "table": "Export the runs as a table, a row each with its seed and parameters. Where "
    "parameters cannot describe the inputs, each run also gets a file of 1,000 values, or as many "
    "as you set. Make the runs in your simulator, add a column for each output, and import the "
    "table.",
}


@dataclass(frozen=True)
class SlotState:
    slot: Slot
    title: str
    options: dict[str, str]
    """The names, by id, of what can fill it."""
    ticked: tuple[str, ...]


@dataclass(frozen=True)
class ModelFormState:
    about: str
    slots: list[SlotState]
    text_title: str
    line_placeholder: str
    decision_keys: list[str]
    decision_rows: list[list[str]]
    decision_line: str
    """The decisions of a model that declares none, as the user types them."""
    built_in: bool
    shows_text: bool
    shows_file_buttons: bool
    shows_variates: bool


def model_form_state(
    project: Project, spec: ModelSpec, decisions: Mapping[str, float]
) -> ModelFormState:
    built_in = BUILT_IN.get(spec.kind)
    if built_in:
        about = f"{built_in.about} {units_note(project)}".strip()
        slots = [_slot_state(project, spec, slot) for slot in built_in.slots]
        text_title = built_in.text_title
    else:
        about = _HELP.get(spec.kind) or _formula_help(project)
        slots = []
        text_title = ""
    typed = [f"{name} = {number(value, 10)}" for name, value in spec.decisions.items()]
    keys = shown_settings(project, decisions)
    if spec.kind == "process":  # its servers are set on its own page
        keys = [key for key in keys if not is_staffing(key)]
    return ModelFormState(
        about=about,
        slots=slots,
        text_title=text_title,
        line_placeholder="model.py" if spec.kind == "script" else "Rscript model.R {inputs}",
        decision_keys=keys,
        decision_rows=[[setting_title(key), number(decisions[key], 10)] for key in keys],
        decision_line="; ".join(typed),
        built_in=built_in is not None,
        shows_text=spec.kind == "formula" or bool(text_title),
        shows_file_buttons=spec.kind == "script",
        shows_variates=spec.kind in ("command", "table"),
    )


def _slot_state(project: Project, spec: ModelSpec, slot: Slot) -> SlotState:
    options = {
        key: name
        for key, name in binding.sources(project).items()
        if slot.takes_arrivals or project.find_input(key)
    }
    title = f"{slot.name} (tick {slot.count or 'any'})"
    return SlotState(slot, title, options, spec.roles.get(slot.name, ()))


def _formula_help(project: Project) -> str:
    names = [identifier(item.name) for item in project.inputs if item.distribution]
    return (
        f"Each line is an output, averaged over {ROWS_A_RUN} draws a run. Use "
        f"{listed(names[:15]) or 'an input’s name'}, with + − * / ^, comparisons, “a if test "
        f"else b”, {listed(FUNCTIONS)}."
    )
