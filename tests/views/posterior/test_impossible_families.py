from dataclasses import replace

import numpy as np

import ogive
from ogive.core.posterior.belief import Belief
from ogive.core.progress import no_progress
from ogive.project.posterior.basis import Basis, posterior_of, subject_of
from ogive.project.posterior.edits import believing
from ogive.project.posterior.families import with_starting_families
from ogive.views.posterior.tabs import tab_view

TIMES = [0.4, 1.9, 3.1, 4.0, 4.6, 5.2, 5.5, 6.1, 6.8, 7.3, 8.4, 9.9]


def fitted(values):
    builder = ogive.ProjectBuilder(seed=1)
    builder.add_data({"time": values})
    builder.fit_input("time")
    return replace(builder.project, drawing=replace(builder.project.drawing, draws=100))


def choosing(project, kind):
    (item,) = project.inputs
    belief = replace(item.belief, kind=kind)
    belief = with_starting_families(belief, item, subject_of(project, item))
    return believing(item.id, belief)(project)


def view_of(project, tab):
    return tab_view(Basis.of(project), project.inputs[0], tab, (0, 1), no_progress, print)


def test_an_average_of_times_starts_without_the_normal_and_an_older_one_is_warned():
    project = fitted(TIMES)
    averaged = choosing(project, "averaged")
    posterior = posterior_of(Basis.of(averaged))
    assert min(posterior.member("time", k).ppf(1e-6) for k in range(100)) >= 0
    assert "impossible values: the normal" in view_of(averaged, "families").sentence
    assert choosing(averaged, "auto").inputs[0].belief == choosing(project, "auto").inputs[0].belief
    older = view_of(believing(project.inputs[0].id, Belief("averaged"))(project), "families")
    assert older.doubtful and older.gist.value.startswith("normal")


def test_the_normal_stays_far_from_zero_and_where_values_may_be_negative():
    for shift in (100, -5):
        assert not choosing(fitted(np.add(TIMES, shift)), "averaged").inputs[0].belief.families


def test_plain_families_for_two_humps_point_to_the_mixtures():
    rng = np.random.default_rng(5)
    times = rng.permutation(np.concatenate([rng.normal(3, 0.5, 60), rng.normal(6, 0.7, 40)]))
    view = view_of(choosing(fitted(times), "averaged"), "families")
    assert view.doubtful and "Add one under Choose families" in view.sentence


def test_known_categories_are_shown_by_name():
    view = view_of(choosing(fitted(["walk-in", "booked", "walk-in"] * 10), "known"), "curves")
    assert view.figures[0].rows == ("walk-in", "booked") and "mean" not in view.sentence
