from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from scipy import stats

from ogive import distribution
from ogive.core.elicitation.opinion import Opinion
from ogive.project import edits
from ogive.project.elicitation.adopting import adopt
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.exports import export_item
from ogive.project.posterior.basis import Basis, posterior_of, subject_of
from ogive.project.simpy_export import simpy_module
from ogive.project.state import Project
from ogive.project.storage.archive import open_project, save_project

QUARTILES = (0.25, 0.5, 0.75)


def normal(mean):
    return Opinion(answers=tuple((str(p), stats.norm(mean).ppf(p)) for p in QUARTILES))


def shares(*alphas):
    said = [
        (f"{part}:{p}", stats.beta(alpha, sum(alphas) - alpha).ppf(p))
        for part, alpha in enumerate(alphas)
        for p in QUARTILES
    ]
    return Opinion(answers=tuple(said), scale="shares", parts=("a", "b", "c"))


def pooled(first, second, **fields):
    experts = Expert("1", "A", first, weight=3.0), Expert("2", "B", second)
    project = edits.add_input(Project(), "x", meeting=Meeting(experts, **fields))
    project = replace(project, drawing=replace(project.drawing, draws=2000))
    return adopt(project, project.inputs[0].id, "pool", datetime(2025, 1, 1))


def members(project):
    posterior = posterior_of(Basis.of(project))
    return [posterior.member("x", draw) for draw in range(posterior.draws)]


def test_each_draw_takes_one_experts_curve_by_weight():
    project = pooled(normal(10), normal(20))
    means = np.round([member.mean for member in members(project)])
    assert set(means) == {10, 20} and np.mean(means == 10) == pytest.approx(0.75, abs=0.03)
    other = edits.set_distribution(project, "1", distribution("normal", mean=0, sd=1), "")
    assert subject_of(other, other.inputs[0]).kind == "known"


def test_one_unknown_number_is_the_same_for_every_case_of_a_draw():
    drawn = np.array(
        [m.sample(3, 1) for m in members(pooled(normal(9), normal(9), kind="unknown"))]
    )
    assert not np.ptp(drawn, axis=1).any()
    assert stats.kstest(drawn[:, 0], stats.norm(9).cdf).pvalue > 0.01


@pytest.mark.parametrize("kind", ["unknown", "varies"])
def test_only_an_unknown_numbers_export_says_to_draw_it_once(kind):
    project = pooled(normal(9), normal(9), kind=kind)
    notes = export_item(project, project.inputs[0], "arena").notes
    for text in (" ".join(notes), " ".join(simpy_module(project, {}).text.split())):
        assert ("once in each replication" in text) == (kind == "unknown")


def test_shares_have_the_pool_of_dirichlets_as_their_posterior(tmp_path):
    project = pooled(shares(2, 5, 13), shares(6, 2, 2), scale="shares", parts=("a", "b", "c"))
    save_project(project, tmp_path / "a.ogive")
    project = open_project(tmp_path / "a.ogive")
    assert project.inputs[0].distribution.labels == ("a", "b", "c")
    first = [member.probabilities[0] for member in members(project)]

    def mixed(x):
        return 0.75 * stats.beta(2, 18).cdf(x) + 0.25 * stats.beta(6, 4).cdf(x)

    assert stats.kstest(first, mixed).pvalue > 0.01
