"""The report's part on the input models."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from ogive.core.data.recording import how_taken
from ogive.core.dependence.matching import same_side_chance
from ogive.core.dependence.pair_copulas import FAMILIES
from ogive.core.fitting.goodness.assessment import TESTS
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.fitting.ranking.verdict import fault_text, verdict
from ogive.core.progress import Progress
from ogive.core.readable import readable
from ogive.core.wording import capitalised, listed, percent
from ogive.project.arrivals.source import Source
from ogive.project.data.observations import sample_of
from ogive.project.dependence import trials
from ogive.project.dependence.recipe import MODELS, Recipe
from ogive.project.fitting import judging
from ogive.project.state import Arrivals, Comparison, Group, Input, Project
from ogive.views.arrivals.tabs import fit_view
from ogive.views.dependence.figures import around, scatter_matrix
from ogive.views.fitting.candidates import candidate_name, mean_error_text
from ogive.views.fitting.plain_words import in_plain_words
from ogive.views.fitting.ranking import bic_gap_text
from ogive.views.input import descriptions
from ogive.views.input.statistics import statistics
from ogive.views.plots.curves import Curve, curve_figures
from ogive.views.plots.unseen import noting_unseen
from ogive.views.report.page import Block, Words
from ogive.views.report.rates import rate_blocks
from ogive.views.view import View

_MOST_FITS, _WIDEST_MATRIX = 4, 8


def input_blocks(project: Project, item: Input) -> Iterator[Block]:
    sample = sample_of(project, item)
    if curve := item.distribution:
        parameters = descriptions.parameter_text(curve)
        text = f"{capitalised(descriptions.curve_name(item))}: {parameters}. "
        if item.meeting and item.meeting.adopted and not project.workshop.shows_names:
            text += "See the elicitation record. "  # its origin spells out names
        elif item.provenance:
            text += f"Origin: {item.provenance}. "
        if item.autocorrelations:
            lags = listed([readable(r, 3) for r in item.autocorrelations])
            text += f"Autocorrelations from lag 1: {lags}."
        names, own, observed = zip(*(row[:3] for row in statistics(item, sample)), strict=True)
        table = [["", *names], ["Curve", *own]]
        if sample:
            table.append(["Data", *observed])
        cdf, pdf = curve_figures(item.axis_label, [Curve(curve)], sample, bins=item.bins)
        yield View((cdf, noting_unseen(pdf, sample)), text, table)
    else:
        yield View([], "It has no curve yet.", doubtful=True)
    if item.comparison and "fits" not in project.report.omitted:
        yield from _fits(project, item, item.comparison)
    elif warning := judging.warning_on(project, item):
        yield View([], warning, doubtful=True)


def group_blocks(project: Project, group: Group) -> Iterator[Block]:
    recipe = Recipe.of(project, group)
    problem = recipe.matched().problem
    names = recipe.names
    shown = around((0, 1), len(group.members))
    tails = [
        f"{names[i]} with {names[j]} ({FAMILIES[shape.family][0]})"
        for (i, j), shape in recipe.shapes.items()
    ]
    text = f"{MODELS[group.model][0]}, with these {group.measure.capitalize()} correlations. "
    if tails:
        text += f"Pairs with tails: {listed(tails)}. "
    text += problem
    points = trials.live_points(recipe, shown, project.seed) if group.model == "norta" else None
    if len(shown) < len(names):
        text += f" The picture shows the first {len(shown)} inputs."
    figure = scatter_matrix(recipe, shown, points, (0, 1) if len(names) == 2 else (-1, -1))
    # The margins would cover the points that lie along the lowest panels' edge.
    low, high = figure.y_range
    figure = replace(figure, y_range=(low - 0.01 * (high - low), high))
    yield View([figure], text, doubtful=bool(problem))
    for start in range(0, len(names), _WIDEST_MATRIX):
        part = slice(start, start + _WIDEST_MATRIX)
        yield View(
            [],
            "",
            [
                ["", *names[part]],
                *(
                    [name, *(f"{r:.2f}" for r in row[part])]
                    for name, row in zip(names, group.target, strict=True)
                ),
            ],
        )
    yield from asked_blocks(project, group)


def asked_blocks(project: Project, group: Group, every_pair: bool = False) -> Iterator[Block]:
    """The pairs of which a chance was asked, and with `every_pair` any other correlated one."""
    recipe = Recipe.of(project, group)
    said = {frozenset((answer.first, answer.second)): answer.chance for answer in group.said}
    rows = []
    for first, second in combinations(range(len(group.members)), 2):
        chance = said.get(frozenset((group.members[first], group.members[second])))
        target = group.target[first][second]
        if chance is not None or (every_pair and target):
            rows.append(
                [
                    f"{recipe.names[first]} and {recipe.names[second]}",
                    "–" if chance is None else percent(chance),
                    percent(same_side_chance(recipe.base_of(first, second))),
                    f"{target:.2f}",
                ]
            )
    if rows:
        text = (
            "The question: what is the chance that both are above their medians, or both below? "
            "For independent quantities it is 50%. A dash means that no chance was recorded."
        )
        measure = f"{group.measure.capitalize()} correlation"
        yield View([], text, [["Pair", "Chance given", "Chance in use", measure], *rows])
    elif every_pair:
        yield Words(f"No dependence has been set among {listed(recipe.names)}.")
    if every_pair and (problem := recipe.matched().problem):
        yield View([], problem, doubtful=True)


def arrival_blocks(project: Project, item: Arrivals, progress: Progress) -> Iterator[Block]:
    source = Source.of(project, item)
    view = fit_view(source, (), progress)
    yield View(view.figures, view.sentence, doubtful=view.doubtful)
    yield from rate_blocks(source)


def _fits(project: Project, item: Input, comparison: Comparison) -> Iterator[Block]:
    candidates = comparison.candidates
    if item.fits_are_stale:
        text = "These fits are out of date."
        text, doubtful = f"{text} {judging.warning_on(project, item)}", True
    else:
        found = verdict(candidates, comparison.checks, judging.in_use(project, item))
        slips = judging.warning_on_data(project, item)
        text, doubtful = (
            f"{slips} {in_plain_words(found.text)}".lstrip(),
            found.doubtful or bool(slips),
        )
        if sample := sample_of(project, item):
            discrete = bool(item.distribution and item.distribution.discrete)
            text += f" {how_taken(sample, discrete)}"
    rows = [
        _fit_row(candidate, candidates[0], item)
        for rank, candidate in enumerate(candidates)
        if candidate.distribution
        and (rank < _MOST_FITS or candidate.distribution == item.distribution)
    ]
    headings = ["Fit", "ΔBIC", "Mean error", "Largest CDF gap", "Bootstrap p-values", "Why not"]
    filled = [column for column in zip(headings, *rows, strict=True) if any(column[1:])]
    yield View([], text.strip(), list(zip(*filled, strict=True)) if len(rows) > 1 else (), doubtful)
    findings = comparison.checks.findings
    remarks = [
        f"{f.check}: {f.text}"
        for f in findings
        if f.level != "fine" and in_plain_words(f.text) not in text
    ]
    if passed := [f.check.lower() for f in findings if f.level == "fine"]:
        remarks.append(f"Checked and found in order: {listed(passed)}.")
    if remarks:
        yield Words(" ".join(remarks), quiet=True)


def _fit_row(candidate: Candidate, best: Candidate, item: Input) -> list[str]:
    name = candidate_name(candidate)
    p_values = candidate.assessment.p_values if candidate.assessment else {}
    return [
        f"{name} (in use)" if candidate.distribution == item.distribution else name,
        bic_gap_text(candidate, best),
        mean_error_text(candidate),
        readable(round(candidate.ks, 9), 3),
        ", ".join(f"{TESTS[test]} {p:.3f}" for test, p in p_values.items()),
        in_plain_words(fault_text(candidate.faults)),
    ]
