from dataclasses import replace

import pytest

from ogive.core.posterior.belief import Belief
from ogive.project.posterior.basis import subject_of
from ogive.project.simulation.examples import example_project
from ogive.project.state import Project
from ogive.views.posterior import beliefs, states
from ogive.views.posterior.beliefs import BeliefFields


@pytest.fixture(scope="module")
def queue():
    return example_project("queue")


def test_only_inputs_with_a_curve_are_listed(queue):
    first, second = queue.inputs
    assert states.entries(Project(seed=1)) == {}
    assert states.chosen_thing(queue, second.id) is second
    assert states.chosen_thing(queue, "gone") is first
    unfitted = replace(queue, inputs=(replace(first, distribution=None), second))
    assert list(states.entries(unfitted)) == [second.id]


@pytest.mark.parametrize(
    ("kind", "tabs"),
    [
        ("known", ["curves"]),
        ("nonparametric", ["curves", "parameters"]),
        ("parametric", ["curves", "parameters", "chains"]),
        ("averaged", ["curves", "families", "parameters", "chains"]),
    ],
)
def test_the_tabs_follow_what_is_uncertain(queue, kind, tabs):
    assert list(states.tabs_of(queue, replace(queue.inputs[0], belief=Belief(kind)))) == tabs


def test_names_and_the_diagonal_hold_no_pair():
    assert states.pair_at(3, 1) == (3, 0)
    assert [states.pair_at(*cell) for cell in ((1, 0), (1, 2), (-1, -1))] == [None, None, None]


def test_running_chains_take_over_other_tabs_only_after_a_wait():
    assert [states.shows_live_chains("chains", updates) for updates in (0, 1)] == [False, True]
    assert [states.shows_live_chains("curves", updates) for updates in (4, 5)] == [False, True]


def test_columns_of_one_table_may_share_rows(queue):
    first, second = queue.inputs
    beside = replace(second, data=replace(first.data, column="another"))
    assert states.may_share_rows(replace(queue, inputs=(first, beside)), first)
    assert not states.may_share_rows(replace(queue, inputs=(first,)), first)


@pytest.mark.parametrize(
    ("kind", "has_data", "fields"),
    [
        ("known", True, BeliefFields(opinion=False, range=False, weight=False)),
        ("known", False, BeliefFields(opinion=False, range=True, weight=False)),
        ("nonparametric", True, BeliefFields(opinion=True, range=True, weight=True)),
        ("nonparametric", False, BeliefFields(opinion=True, range=True, weight=False)),
    ],
)
def test_the_form_asks_only_for_what_applies(queue, kind, has_data, fields):
    subject = replace(subject_of(queue, queue.inputs[0]), belief=Belief(kind))
    if not has_data:
        subject = replace(subject, sample=None)
    assert beliefs.belief_fields(subject) == fields


def test_an_opinion_is_weighed_against_the_data(queue):
    subject = subject_of(queue, queue.inputs[0])
    subject = replace(subject, belief=Belief(worth=3 * subject.sample.size))
    assert beliefs.opinion_weight(subject) == beliefs.Weight(0.75, "Opinion 75%, data 25%")
    assert beliefs.opinion_weight(replace(subject, sample=None)) is None


def test_an_opinion_that_is_no_other_curve_is_offered_as_typed(queue):
    first, second = queue.inputs
    assert [option.key for option in beliefs.opinion_curves(queue, first)] == ["own", second.id]
    typed = replace(first, belief=Belief(opinion=first.distribution))
    assert beliefs.opinion_curves(queue, typed)[-1].key == "typed"
