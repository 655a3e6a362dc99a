"""The report's part on the input models."""

from collections.abc import Iterator
from dataclasses import replace

from ogive.core.data.recording import how_taken
from ogive.core.dependence.pair_copulas import FAMILIES
from ogive.core.fitting.goodness.assessment import TESTS
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.fitting.ranking.verdict import fault_text, verdict
from ogive.core.progress import Progress
from ogive.core.readable import readable
from ogive.core.wording import capitalised, counted, listed
from ogive.project.arrivals.source import Source
from ogive.project.data.observations import sample_of
from ogive.project.dependence import trials
from ogive.project.dependence.recipe import MODELS, Recipe
from ogive.project.elicitation.curves import curve_of
from ogive.project.elicitation.edits import described
from ogive.project.elicitation.meeting import Meeting
from ogive.project.fitting import judging
from ogive.project.state import Arrivals, Comparison, Group, Input, Project
from ogive.views.arrivals.tabs import fit_view
from ogive.views.dependence.figures import around, scatter_matrix
from ogive.views.elicitation.figures import meeting_figures
from ogive.views.fitting.candidates import candidate_name, mean_error_text
from ogive.views.fitting.ranking import bic_gap_text
from ogive.views.input import descriptions
from ogive.views.input.statistics import statistics
from ogive.views.plots.curves import Curve, curve_figures
from ogive.views.plots.unseen import noting_unseen
from ogive.views.report.page import Block, Heading, Words
from ogive.views.report.rates import rate_blocks
from ogive.views.view import View

_MOST_FITS, _WIDEST_MATRIX = 4, 8


def input_blocks(project: Project, item: Input) -> Iterator[Block]:
    sample = sample_of(project, item)
    if curve := item.distribution:
        parameters = descriptions.parameter_text(curve)
        text = f"{capitalised(descriptions.curve_name(item))}: {parameters}. "
        if item.provenance:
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
    if item.meeting:
        yield from _elicitation(project, item, item.meeting)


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
        text, doubtful = f"{slips} {found.text}".lstrip(), found.doubtful or bool(slips)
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
    remarks = [f"{f.check}: {f.text}" for f in findings if f.level != "fine" and f.text not in text]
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
        fault_text(candidate.faults),
    ]


def _elicitation(project: Project, item: Input, meeting: Meeting) -> Iterator[Block]:
    yield Heading(3, f"{item.name}: the elicitation record")
    if len(meeting.experts) > 1 and not meeting.revealed:
        yield View(
            [],
            f"The judgements of {counted(len(meeting.experts), 'expert')} are still hidden from "
            "each other, so they are left out.",
            doubtful=True,
        )
        return
    rows = []
    for expert in filter(None, (*meeting.experts, meeting.consensus)):
        said = "; ".join(
            f"{subject}: {value}"
            for subject, value in described(expert).items()
            if subject not in ("name", "rationale", "weight")
        )
        if curve := curve_of(meeting, expert.id):
            said += f". Fitted: {descriptions.parameter_text(curve)}"
        weight = "" if expert is meeting.consensus else readable(expert.weight)
        rows.append([expert.name, weight, said, expert.rationale])
    yield View(
        meeting_figures(item, meeting, sample_of(project, item)),
        "",
        [["Expert", "Weight", "Judgements", "Rationale"], *rows],
    )
    yield View(
        [],
        "The meeting, step by step:",
        [
            ["Time", "Expert", "Subject", "Before", "After"],
            *(
                [r.time.replace("T", " "), r.expert, r.subject, r.before, r.after]
                for r in meeting.record
            ),
        ],
    )
