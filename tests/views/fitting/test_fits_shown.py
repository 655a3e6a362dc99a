"""What the Fit tab shows in each state."""

from dataclasses import replace

import pytest

from ogive.core.data.findings import Checks, Finding
from ogive.core.fitting.ranking.comparison import Candidate, compare, ranked
from ogive.core.fitting.request import FitRequest
from ogive.core.fitting.scores import Fault
from ogive.formats.tables.read import read_table
from ogive.project.data.observations import linked_sample
from ogive.project.state import Comparison, DataLink, Input
from ogive.views.fitting import plot_pairs, ranking
from ogive.views.fitting.advice import NextSteps, advice
from ogive.views.fitting.candidates import (
    can_adopt,
    candidate_sentence,
    fits_to_test,
    shown_while_fitting,
)

LINK = DataLink("1", "eruptions", rounding=0.0)
STEPS = NextSteps(lambda: "all", lambda _: "one", lambda _: "adopt", lambda: "dependence")
FAILED = Candidate(request=FitRequest("beta"), failure="It failed.")
DEPENDENT = Checks(
    (Finding("Independence", "problem", "Each follows the last."),), autocorrelations=(0.6,)
)


@pytest.fixture
def sample(examples):
    return linked_sample(read_table(examples / "faithful.csv"), LINK)


@pytest.fixture
def fits(sample):
    """The normal, the exponential and the data themselves, all made to pass, and a failure."""
    requests = [FitRequest(family) for family in ("exponential", "empirical", "normal")]
    return ranked([FAILED, *(replace(c, faults=(), ks=0.005) for c in compare(sample, requests))])


@pytest.fixture
def item(fits):
    return Input("2", "x", "", LINK, fits[0].distribution, comparison=Comparison(LINK, fits))


def stale(item):
    return replace(item, data=replace(LINK, rounding=0.5))


def pressed(message):
    return [(text, press()) for text, press in message.offers]


def test_missing_or_stale_fits_offer_fitting_unless_it_has_begun(item, sample):
    missing = advice(replace(item, comparison=None), sample, None, [], False, STEPS)
    old = advice(stale(item), sample, None, [], False, STEPS)
    busy = advice(stale(item), sample, None, [], True, STEPS)
    assert (missing.level, old.level) == ("info", "warning")
    assert pressed(missing) == pressed(old) == [("Fit all", "all")]
    assert busy.text.startswith("Fitting…") and not busy.offers


def test_one_selected_rival_takes_the_place_of_the_verdict(item, sample, fits):
    verdict = advice(item, sample, None, [], False, STEPS)
    assert advice(item, sample, None, fits[:1], False, STEPS) == verdict
    assert advice(item, sample, None, fits[1:], False, STEPS) == verdict
    assert "behind the normal" in advice(item, sample, None, [fits[1]], False, STEPS).text
    failure = advice(item, sample, None, [FAILED], False, STEPS)
    assert (failure.text, failure.level) == ("It failed.", "warning")


def test_dependent_data_are_marked_and_offer_a_series_until_there_is_one(item, sample, fits):
    assert plot_pairs.checks_title(item) == "Data checks"
    item = replace(item, comparison=Comparison(LINK, fits, DEPENDENT))
    assert plot_pairs.checks_title(item) == "Data checks ⚠"
    assert plot_pairs.finding_rows(item) == [("⚠ Independence", "Each follows the last.")]
    offered = pressed(advice(item, sample, None, [], False, STEPS))
    assert offered == [("Model the dependence", "dependence")]
    assert not advice(replace(item, autocorrelations=(0.5,)), sample, None, [], False, STEPS).offers


def test_fresh_fits_replace_their_likes_and_all_that_are_stale(item, fits):
    fresh = replace(fits[1])
    assert shown_while_fitting(item, [fresh]) == (fits[0], fresh, *fits[2:])
    assert shown_while_fitting(stale(item), [fresh]) == (fresh,)


def test_only_a_real_fit_can_be_tested_and_only_another_adopted(fits):
    in_use = fits[0].distribution
    assert fits_to_test(in_use, fits, []) == [fits[0]]
    assert fits_to_test(in_use, fits, fits[1:]) == [fits[1]]
    assert [can_adopt(in_use, [fit]) for fit in fits] == [False, True, True, False]
    assert not can_adopt(in_use, fits[1:3])


def test_the_curve_in_use_keeps_the_first_ink(item, fits):
    first, second = fits[0].distribution, fits[1].distribution
    item = replace(item, distribution=second)
    assert plot_pairs.overlay_of(item, fits, []).inks == {second: 0}
    assert plot_pairs.overlay_of(item, fits, fits[:2]).inks == {second: 0, first: 1}
    assert plot_pairs.overlay_of(replace(item, distribution=None), fits, []).inks == {first: 0}


def test_rows_mark_the_curve_in_use_and_what_is_not_ranked(fits):
    rows = [ranking.cells(fit, fits[0], fits[0].distribution) for fit in fits]
    assert {len(row) for row in rows} == {len(ranking.COLUMNS)}
    assert rows[0][:3] == ["normal ✓", "0.0", "0.0%"]
    assert [rows[2][1], *rows[2][-2:]] == ["–", "–", ""]
    assert rows[3][ranking.DETAILS] == "It failed."


def test_a_lower_bic_does_not_pass_for_a_lead_where_the_curve_has_a_fault(fits):
    best = fits[0]
    ahead = replace(best, loglik=best.loglik + 5, faults=(Fault("heavy", "has an infinite sd"),))
    massless = replace(ahead, faults=(Fault("mass", "never gives exactly 0"),))
    assert [ranking.bic_gap_text(fit, best) for fit in (ahead, massless)] == ["(−10.0)", "–"]
    assert "not recommended: it has an infinite sd" in candidate_sentence(ahead, best)


def test_slight_dependence_is_not_offered_a_series(item, sample, fits):
    slight = replace(DEPENDENT, autocorrelations=(0.13,))
    item = replace(item, comparison=Comparison(LINK, fits, slight))
    assert not advice(item, sample, None, [], False, STEPS).offers


def test_fits_without_a_value_sort_last_either_way(fits):
    aic = list(ranking.COLUMNS).index("Score (AIC)")
    assert ranking.sorted_by(fits, aic, descending=False) == list(fits)
    assert ranking.sorted_by(fits, aic, descending=True) == [fits[1], fits[0], *fits[2:]]
