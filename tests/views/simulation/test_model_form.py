import pytest

from ogive.core.simulation.spec import ModelSpec
from ogive.project.simulation.examples import example_project
from ogive.project.state import Project
from ogive.views.simulation.model_form import model_form_state


def test_a_built_in_model_shows_its_slots_and_decisions():
    project = example_project("queue")
    state = model_form_state(project, project.model, {"servers": 2.0})
    assert [slot.title for slot in state.slots] == ["Arrivals (tick 1)", "Service time (tick 1)"]
    service = state.slots[1]
    assert [service.options[key] for key in service.ticked] == ["service time"]
    assert state.decision_rows == [["servers", "2"]]
    assert state.built_in and not state.shows_text


@pytest.mark.parametrize(
    ("kind", "text", "file_buttons", "variates"),
    [
        ("formula", True, False, False),
        ("script", False, True, False),
        ("command", False, False, True),
        ("table", False, False, True),
    ],
)
def test_a_users_model_shows_only_what_applies(kind, text, file_buttons, variates):
    spec = ModelSpec(kind, decisions={"stock": 10, "price": 2.5})
    state = model_form_state(Project(), spec, {})
    assert state.shows_text == text
    assert state.shows_file_buttons == file_buttons
    assert state.shows_variates == variates
    assert state.decision_line == "stock = 10; price = 2.5"
    assert not state.built_in and not state.slots


def test_a_formulas_help_names_the_inputs_as_they_are_typed():
    formula = ModelSpec("formula")
    assert "service_time" in model_form_state(example_project("queue"), formula, {}).about
    assert "an input’s name" in model_form_state(Project(), formula, {}).about
