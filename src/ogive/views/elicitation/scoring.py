"""The experts' scores and weights, as the Weights tab and the record both show them."""

import numpy as np

from ogive.core.elicitation.scoring import ExpertScores, PoolScore
from ogive.core.readable import readable
from ogive.core.wording import counted, listed, percent
from ogive.project.elicitation.scoring import Exam, Scheme, is_applied, scheme_in_use
from ogive.project.state import Project
from ogive.views.elicitation.people import ink_of, label_of
from ogive.views.message import Message
from ogive.views.plots.layers import Caption, Figure, Layer, Line, Points, Spans
from ogive.views.view import Gist, View

ENOUGH_SEEDS = 10
SCHEMES = {
    "global": Scheme("global"),
    "global cut": Scheme("global", True),
    "item": Scheme("item"),
    "item cut": Scheme("item", True),
    "equal": Scheme(),
}
TITLES = {
    "global": ("Overall scores", "Global weights: the same for every quantity"),
    "global cut": (
        "Overall scores, best experts only",
        "Global weights, with the cut-off on calibration whose pool scores highest",
    ),
    "item": (
        "Scores for each quantity",
        "Item weights: an expert counts for more where their range is narrower",
    ),
    "item cut": (
        "Scores for each quantity, best only",
        "Item weights, with the cut-off on calibration whose pool scores highest",
    ),
    "equal": ("Equal weights", "Everyone counts the same, whatever their scores"),
}
MEANING = (
    "Calibration, from 0 to 1, is how well the true values fell where an expert said they would; "
    "under 0.05, bad luck is an unlikely excuse. Information is how narrow their ranges were. "
    "Weight goes by the two multiplied (Cooke’s classical model)."
)
STALE = "The weights are out of date: answers, true values or weights have changed since."
_POOR = 0.05


def first_choice(project: Project, exam: Exam) -> str:
    """A key of `SCHEMES`. On few seeds a cut-off would drop experts by luck."""
    weighting = project.workshop.weighting
    scheme = scheme_in_use(project, exam) if weighting else None
    scheme = scheme or Scheme(weighting or "global", len(exam.seeds) >= ENOUGH_SEEDS)
    return next(key for key, other in SCHEMES.items() if other == scheme)


def scores_view(project: Project, exam: Exam, scheme: Scheme) -> View:
    """Its sentence holds the cautions, and how the scores were made."""
    scores = exam.scores(scheme)
    labels = [label_of(project, name) for name in exam.names]
    weights = _weights(scores, scheme)
    heading = "Mean weight" if scheme.weighting == "item" else "Weight"
    inside = f"In {100 * exam.levels[0]:.3g}–{percent(exam.levels[-1])}"
    table = [["Expert", inside, "Calibration", "Information", "Score", heading]]
    for index, name in enumerate(labels):
        counts = scores.counts[index]
        own = PoolScore(scores.calibration[index], scores.information[index])
        hits = f"{counts[1:-1].sum():.0f} of {counts.sum():.0f}"
        table.append([name, hits, *_cells(own), weight_text(weights[index])])
    if scheme.weighting:
        table.append(["Weighted pool", "", *_cells(scores.pool), ""])
    table.append(["Equal pool", "", *_cells(scores.equal_pool), ""])
    cautions = _cautions(exam, scores, scheme, labels)
    figures = _truths_figure(project, exam, scores), _weights_figure(project, exam, weights)
    text = " ".join([*cautions, *_remarks(exam, scores, scheme)])
    return View(figures, text, table, bool(cautions), _gist(labels, weights, scores, scheme))


def sentence(project: Project, exam: Exam, scheme: Scheme) -> Message:
    if project.workshop.weighting and not scheme_in_use(project, exam):
        cure = "Use these weights" if exam.can_be_scored else "Use equal weights"
        return Message(f"{STALE} Press “{cure}” to replace them.", "warning")
    if not exam.can_be_scored:
        return Message(" ".join(_left_out(exam)) or "There is nothing to score yet.")
    if is_applied(project, exam, scheme):
        return Message("Every quantity’s pool has these weights.")
    return Message("These weights are not in use yet. “Use these weights” gives them to each pool.")


def _weights(scores: ExpertScores, scheme: Scheme) -> list[float]:
    if not scheme.weighting:
        return [1 / len(scores.weights)] * len(scores.weights)
    weights = scores.item_weights.mean(axis=1) if scheme.weighting == "item" else scores.weights
    return list(weights.tolist())


def _gist(labels: list[str], weights: list[float], scores: ExpertScores, scheme: Scheme) -> Gist:
    equal = _score(scores.equal_pool.combined)
    if not scheme.weighting:
        return Gist("Everyone counts the same", f"and the pool scores {equal}")
    leaders = [
        name for name, weight in zip(labels, weights, strict=True) if weight > max(weights) - 1e-9
    ]
    verb = "gets" if len(leaders) == 1 else "each get"
    return Gist(
        f"{listed(leaders)} {verb} {weight_text(max(weights))}",
        f"The pool scores {_score(scores.pool.combined)}, against {equal} with equal weights",
    )


def _cautions(exam: Exam, scores: ExpertScores, scheme: Scheme, labels: list[str]) -> list[str]:
    answers, found = scores.counts.sum(axis=1), []
    fewest = int(answers[answers > 0].min())
    if len(exam.seeds) < ENOUGH_SEEDS:
        found.append(
            f"With only {counted(len(exam.seeds), 'seed question')}, luck can decide the weights: "
            f"it takes about {ENOUGH_SEEDS} to tell experts apart."
        )
    if fewest < min(len(exam.seeds), ENOUGH_SEEDS):
        found.append(
            f"{labels[answers.tolist().index(fewest)]} answered only {fewest}, so everyone is "
            "judged as if on that few."
        )
    if absent := [name for name, count in zip(labels, answers, strict=True) if not count]:
        found.append(f"{listed(absent)} answered no seed, and so earned no weight.")
    if np.nanmax(scores.calibration) < _POOR:
        found.append("Nobody is well calibrated, so the weights only favour the least bad.")
    if scheme.weighting and scores.pool.combined < scores.equal_pool.combined * (1 - 1e-9):
        found.append("Equal weights score better than these.")
    if any(seed.item.meeting and seed.item.meeting.rounds for seed in exam.seeds):
        found.append(
            "Seeds are scored on their latest round, when the experts may have seen each other’s."
        )
    return found + _left_out(exam)


def _left_out(exam: Exam) -> list[str]:
    reasons: dict[str, list[str]] = {}
    for item, reason in exam.unusable:
        reasons.setdefault(reason, []).append(item.name)
    return [f"Not scored, as {reason}: {listed(names)}." for reason, names in reasons.items()]


def _remarks(exam: Exam, scores: ExpertScores, scheme: Scheme) -> list[str]:
    found = []
    if scheme.has_cutoff:
        found.append(f"The cut-off on calibration is {_score(scores.cutoff)}.")
    if scheme.weighting:
        chosen = "its weights and cut-off" if scheme.has_cutoff else "its weights"
        found.append(
            f"The pool’s score is flattering (in-sample), since the same seeds chose {chosen}."
        )
    if exam.reads_curves:
        found.append("Percentiles that an expert was not asked for are read from their curve.")
    if logs := [seed.item.name for seed in exam.seeds if seed.is_log]:
        found.append(f"Information is on a log scale for {listed(logs)}.")
    return found


def _cells(score: PoolScore) -> list[str]:
    return [_score(value) for value in (*score, score.combined)]


def _score(value: float) -> str:
    if np.isnan(value):
        return "–"
    return "<0.0001" if value < 1e-4 else readable(float(value), 3)


def weight_text(weight: float) -> str:
    if weight in (0, 1):
        return f"{weight:.0%}"
    return "<0.1%" if weight < 0.001 else f"{weight:.1%}"


def _truths_figure(project: Project, exam: Exam, scores: ExpertScores) -> Figure:
    y_range = 0.4 - len(exam.names), 0.6
    layers: list[Layer] = [
        Line(np.full(2, 100 * level), np.array(y_range), "guide", dashed=True, thin=True)
        for level in exam.levels
    ]
    # Each seed has its own height, so that dots at the same place do not hide each other.
    heights = np.linspace(0.25, -0.25, len(exam.seeds) + 2)[1:-1]
    for row, (name, own) in enumerate(zip(exam.names, scores.chances, strict=True)):
        known = ~np.isnan(own)
        # Nothing was said beyond the outermost percentiles, so misses stand clear of them.
        chances = np.where(own < exam.levels[0], exam.levels[0] / 2, own)
        chances = np.where(chances > exam.levels[-1], (1 + exam.levels[-1]) / 2, chances)
        layers.append(
            Points(100 * chances[known], heights[known] - row, ink_of(project, name), size=8)
        )
    return Figure(
        "Where the true values fell: evenly spread is best",
        "Percentile of the expert’s own answer",
        "",
        tuple(layers),
        (-3, 103),
        y_range,
        rows=tuple(label_of(project, name) for name in exam.names),
    )


def _weights_figure(project: Project, exam: Exam, weights: list[float]) -> Figure:
    most = 100 * max(weights)
    layers: list[Layer] = []
    for row, (name, weight) in enumerate(zip(exam.names, weights, strict=True)):
        height, end = np.array([-float(row)]), np.array([100 * weight])
        layers += [
            Spans(height, np.zeros(1), end, ink_of(project, name)),
            Caption(100 * weight + 0.13 * most, -row, weight_text(weight), "text"),
        ]
    return Figure(
        "Weights",
        "Share of the pool (%)",
        "",
        tuple(layers),
        (0, 1.28 * most),
        (0.4 - len(weights), 0.6),
        rows=tuple(label_of(project, name) for name in exam.names),
    )
