"""Simul8, which takes values in dialogs. No source confirms their meaning."""

import numpy as np

from ogive.formats.exports.numbers import plain, rows
from ogive.formats.exports.target import Rates, Target

FORMS = {
    "exponential": "Exponential: Average = {mean}",
    "gamma": "Gamma: Alpha = {k}, Beta = {s}",
    "weibull": "Weibull: Alpha = {k}, Beta = {s}",
    "lognormal": "Log Normal: Average = {M}, Std Dev = {SD}",
    "normal": "Normal: Average = {mean}, Std Dev = {sd}",
    "uniform": "Uniform: Lower = {low}, Upper = {high}",
    "triangular": "Triangular: Lower = {low}, Mode = {mode}, Upper = {high}",
    "beta": "Beta: Alpha1 = {alpha}, Alpha2 = {beta}, Min = {low}, Max = {high}",
    "pearson5": "Pearson V: Alpha = {k}, Beta = {s}",
    "pearson6": "Pearson VI: Alpha1 = {a1}, Alpha2 = {a2}, Beta = {s}",
}


def _rates(rates: Rates) -> tuple[str, str]:
    gaps = [plain(1 / rate) if rate else "closed" for rate in rates.rates.tolist()]
    lines = (f"{plain(start)}\t{gap}" for start, gap in zip(rates.edges, gaps, strict=False))
    return (
        "\n".join(lines),
        "These are the slots’ starts and their exponentials’ averages, for a Time Dependent "
        "distribution.",
    )


TARGET = Target(
    FORMS,
    lambda table, _: rows(table.x, 100 * table.masses),
    lambda table, _: rows(table.x, np.append(0, 100 * table.masses)),
    _rates,
    unverified=(*FORMS, "johnson_sl", "masses", "pieces", "rates"),
    notes={
        "masses": "These are values and percentages for a discrete Probability Profile.",
        "pieces": "These are values and percentages for a continuous Probability Profile; each "
        "percentage "
        "lies below its value.",
    },
    shifted="{x}, in a Combination with a fixed offset of {c}",
    mirrored="",
)
