"""The curves, chances or values that an input could have."""

from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.families.categories import Categories
from ogive.core.posterior.belief import ELICITED
from ogive.core.posterior.draws import Draws
from ogive.core.posterior.elicited import NumberDraws
from ogive.core.posterior.model import Posterior
from ogive.core.posterior.nonparametric.weights import WeightDraws
from ogive.core.posterior.subject import Subject
from ogive.core.readable import readable
from ogive.core.uncertainty.level import USUAL_LEVEL, level_text
from ogive.core.wording import counted
from ogive.views.plots.charts import MOST_ROWS, interval_figure, ranked_bars
from ogive.views.posterior import figures
from ogive.views.posterior.chains import with_diagnosis
from ogive.views.posterior.ranges import (
    estimate_at,
    estimates_table,
    gist_of,
    range_text,
    with_median,
)
from ogive.views.view import Gist, View

_KNOWN = Gist("Treated as known")
_MEMBERS = 400


def curves_view(
    posterior: Posterior, subject: Subject, axis: str, unit: str = "", level: float = USUAL_LEVEL
) -> View:
    name, draws = subject.name, posterior.marginals.get(subject.name)
    if isinstance(draws, NumberDraws):
        return _number_view(name, draws.values, axis, unit, level)
    if isinstance(subject.curve, Categories):
        if not draws:
            return _known_categories_view(name, subject.curve)
        return _categories_view(posterior, subject, draws, level)
    members = [
        posterior.member(name, k) for k in range(min(posterior.draws, _MEMBERS) if draws else 1)
    ]
    fan = figures.fan_figure(
        axis,
        members,
        subject.curve,
        subject.sample,
        subject.opinion if draws and subject.belief.worth else None,
        level,
    )
    if not draws:
        cure = "" if subject.sample else " To make it uncertain, say how sure you are of its mean."
        return View(
            [fan],
            f"“{name}” is treated as known, so it takes no share of the blame.{cure}",
            gist=_KNOWN,
        )
    low, median, high = np.array([member.ppf([0.1, 0.5, 0.9]) for member in members]).T
    means = np.array([member.moments().mean for member in members])
    if isinstance(draws, WeightDraws):
        means = draws.parameters["mean"]
    title, centre = ("mean", means) if np.isfinite(means).all() else ("median", median)
    rows = {
        title.capitalize(): centre,
        "Median": median,
        "10th percentile": low,
        "90th percentile": high,
    }
    text = (
        f"After {_evidence(draws.worth, subject)}, the {title} of “{name}” "
        f"{_claim(posterior, name, level)} {range_text(centre, level)}."
    )
    shown = [fan, replace(figures.parameter_figure(f"Its {title}", centre, level), x_label=axis)]
    if title != "mean":
        text += " Some plausible curves have no finite mean."
    caution = cautions_on(posterior, name)
    text = f"{text} {caution}".strip()
    # Open tails skew the mean's draws, whose median then lies well below the data's mean.
    best = {"Mean": float(means.mean())} if isinstance(draws, WeightDraws) else {}
    lowest, middle, highest = np.quantile(centre, with_median(level)).tolist()
    middle, is_sure = best.get("Mean", middle), _is_sure(posterior, name)
    gist = estimate_at(level, title.capitalize(), lowest, middle, highest, unit, is_sure)
    table = estimates_table(rows, level, best)
    return with_diagnosis(View(shown, text, table, bool(caution), gist), draws.diagnosis)


def cautions_on(posterior: Posterior, name: str) -> str:
    return " ".join(each.text for each in posterior.cautions if each.name == name)


def _number_view(name: str, values: FloatArray, axis: str, unit: str, level: float) -> View:
    figure = replace(figures.parameter_figure("Its one true value", values, level), x_label=axis)
    text = (
        f"By the experts’ curve, “{name}” is {level_text(level)} sure to lie in "
        f"{range_text(values, level)}. Each run of a study takes one value for all its cases."
    )
    return View(
        [figure],
        text,
        estimates_table({"Value": values}, level),
        gist=gist_of("Value", values, level, unit),
    )


def _known_categories_view(name: str, curve: Categories) -> View:
    pairs = sorted(zip(curve.labels, curve.probabilities, strict=True), key=lambda pair: -pair[1])
    chances = {label: 100 * chance for label, chance in pairs[:MOST_ROWS]}
    return View(
        [ranked_bars("The chance of each category", "%", chances)],
        f"The chances of “{name}” are treated as known, so they take no share of the blame.",
        gist=_KNOWN,
    )


def _categories_view(posterior: Posterior, subject: Subject, draws: Draws, level: float) -> View:
    chances = {label: 100 * values for label, values in draws.parameters.items()}
    likeliest = sorted(chances, key=lambda label: -chances[label].mean())
    low, middle, high = np.quantile(
        [chances[label] for label in likeliest[:MOST_ROWS]], with_median(level), axis=1
    ).tolist()
    figure = interval_figure(
        f"{level_text(level)} intervals for each chance",
        "%",
        likeliest[:MOST_ROWS],
        list(zip(low, middle, high, strict=True)),
        [0] * len(low),
    )
    caution = cautions_on(posterior, subject.name)
    text = (
        f"After {_evidence(draws.worth, subject)}, the chance of “{likeliest[0]}” "
        f"{_claim(posterior, subject.name, level)} "
        f"{range_text(chances[likeliest[0]], level)}%. {caution}"
    )
    rows = estimates_table({f"{label} (%)": chances[label] for label in likeliest}, level)
    sure = _is_sure(posterior, subject.name)
    gist = gist_of(f"{likeliest[0]}:", chances[likeliest[0]], level, "%", sure)
    return View([figure], text.strip(), rows, bool(caution), gist)


def _claim(posterior: Posterior, name: str, level: float) -> str:
    return f"is {level_text(level)} sure to lie in" if _is_sure(posterior, name) else "is roughly"


def _is_sure(posterior: Posterior, name: str) -> bool:
    return not any(each.breaks_promise for each in posterior.cautions if each.name == name)


def _evidence(worth: float, subject: Subject) -> str:
    """Says so where the count is not simply that of the data."""
    if subject.kind in ELICITED:
        return "hearing the experts"
    count = counted(worth, "observation")
    if not subject.sample:
        return f"an opinion worth {count}"
    notes = []
    if subject.belief.worth:
        notes.append(f"{readable(subject.belief.worth, 3)} of them opinion")
    if subject.blocks is not None:
        notes.append(f"from {subject.blocks.max() + 1:,} days or batches")
    elif subject.dependent:
        notes.append("allowing for autocorrelation")
    return f"{count}’ worth ({', '.join(notes)})" if notes else count
