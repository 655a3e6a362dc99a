"""Coverage and width of the quoted interval along the default path, on truths outside the model.

`python -m studies.misspecified SETS [ROW…]`, from `tests`, runs other numbers of data sets or
only some rows. `--default` leaves out the other methods, and `--others` the default.
"""

import sys
import warnings
from dataclasses import replace

import numpy as np
import truths
from long_runs import report
from scipy import special, stats

from ogive import OgiveError, distribution, fit_all, posterior
from ogive.core.data.sample import make_sample
from ogive.core.posterior.belief import Belief
from ogive.core.posterior.joint import joint_posterior
from ogive.core.posterior.subject import Subject
from ogive.core.simulation.simulator import Simulator
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.analysis import analysed
from ogive.core.uncertainty.conduct import conduct
from ogive.core.uncertainty.records import Design

DRAWS, DESIGN = 300, Design(runs=600)
ROWS = {
    "long jobs, 50": (truths.long_jobs, 50),
    "long jobs, 200": (truths.long_jobs, 200),
    "long jobs, 1,000": (truths.long_jobs, 1000),
    "gamma, 50": (truths.gamma, 50),
    "70% zeros, 200": (truths.zeros, 200),
    "ten days, as a series": (truths.days, 200),
    "ten days, named": (truths.days, 200),
    "heavy tail, 200": (truths.heavy, 200),
    "two humps, 50": (truths.two_humps, 50),
    "lognormal, 50": (truths.lognormal, 50),
    "left tail, 50": (truths.left_tail, 50),
    "Student's t, 50": (truths.signed, 50),
    "a mass inside, 100": (truths.heaped, 100),
    "bulk orders, 50": (truths.counts, 50),
    "extra zeros, 100": (truths.extra_zeros, 100),
    "autocorrelated, 300": (truths.series, 300),
    "25% censored, 100": (truths.long_jobs, 100),
}
COMPARED = list(ROWS)[:6]


def studied(known, model, seed):
    """As `ogive.propagate` does, for all outputs at once and with the plug-in interval."""
    runs = designs.begun(DESIGN, known, {}, seed)
    runs = conduct(runs, DESIGN, known, Simulator(known, model, raises=True), seed)
    return {found.output: found for found in analysed(runs, DESIGN, known)}


def default_posterior(row, values, rng, seed):
    options = {}
    if "named" in row:
        options["blocks"] = {"x": np.arange(len(values)) // 20}
    if "censored" in row:
        limits = rng.exponential(3.3, len(values))
        values, options["censored"] = np.minimum(values, limits), {"x": values > limits}
    return posterior({"x": values}, draws=DRAWS, seed=seed, **options)


def other_intervals(values, model, seed):
    """The best plain family taken as right, its posterior, and the bootstrap's percentiles."""
    plain = ["exponential", "gamma", "lognormal", "weibull", "loglogistic", "normal"]
    best = min(fit_all(values, plain), key=lambda fit: fit.bic)
    subject = Subject("x", best.distribution, best.sample, Belief("parametric"))
    family = studied(joint_posterior([subject], [], DRAWS, seed), model, seed)
    sample = make_sample(values)
    table = distribution("discrete", values=sample.values, probabilities=sample.weights)
    known = joint_posterior([Subject("x", table, sample, Belief("nonparametric"))], [], DRAWS, seed)
    draws = known.marginals["x"]
    masses = np.random.default_rng(seed).multinomial(len(values), sample.weights, DRAWS) / len(
        values
    )
    resampled = replace(known, marginals={"x": replace(draws, masses=masses)})
    return {
        "plug-in": {name: found.intervals["plug_in"][::2] for name, found in family.items()},
        "family": {name: found.interval for name, found in family.items()},
        "bootstrap": {name: f.interval for name, f in studied(resampled, model, seed).items()},
    }


def one_input(row, sets, default, compare):
    truth, size = ROWS[row]
    if not (default or compare):
        return
    model = truths.Responses(truth, -1 if "left" in row else 1)
    rng, intervals, widths = np.random.default_rng(1), {}, []
    for seed in range(sets):
        values = truth(rng, size)
        widths.append(2 * stats.t.ppf(0.975, size - 1) * stats.sem(values))
        if default:
            found = studied(default_posterior(row, values, rng, seed), model, seed)
            intervals.setdefault("default", []).append([each.interval for each in found.values()])
        if compare and seed < sets // 4:
            try:
                for method, ends in other_intervals(values, model, seed).items():
                    intervals.setdefault(method, []).append(list(ends.values()))
            except OgiveError:
                continue
    true = np.array(list(model.true.values()))
    for method, ends in intervals.items():
        low, high = np.moveaxis(np.array(ends), 2, 0)
        covered = 100 * ((low <= true) & (true <= high)).mean(axis=0)
        width = (high - low)[:, 0].mean() / np.mean(widths[: len(low)])
        figures = " / ".join(f"{share:.1f}" for share in covered)
        missed = " MISSED" if method == "default" and covered.min() < 92 else ""
        print(f"{row:<24}{method:<11}{figures:<22}{width:.2f} × t{missed}", flush=True)


def several_inputs(sets, count, correlation):
    """The mean of the longest of several times, as of activities that run side by side."""
    names, rng = [f"x{place}" for place in range(count)], np.random.default_rng(count)
    levels = np.linspace(0, 1, 200_001)
    table = np.quantile(truths.long_jobs(rng, 2_000_000), levels)

    def rows(size):
        scores = np.sqrt(correlation) * rng.normal(size=(size, 1))
        scores = scores + np.sqrt(1 - correlation) * rng.normal(size=(size, count))
        return np.interp(special.ndtr(scores), levels, table)

    def model(inputs, _):
        values = np.array(list(inputs.sample(300).values()))
        return {"sum": values.sum(axis=0).mean(), "longest": values.max(axis=0).mean()}

    many, hits = rows(400_000), []
    true = [many.sum(axis=1).mean(), many.max(axis=1).mean()]
    coupling = "joint" if correlation else "independent"
    for seed in range(sets):
        data = dict(zip(names, rows(50).T, strict=True))
        found = studied(posterior(data, None, DRAWS, seed, coupling), model, seed).values()
        hits.append([f.interval[0] <= t <= f.interval[1] for f, t in zip(found, true, strict=True)])
    for name, share in zip(("sum", "longest"), 100 * np.mean(hits, axis=0), strict=True):
        report(f"{count} inputs of 50, correlation {correlation}: {name}", share, "%", at_least=92)


def main():
    warnings.simplefilter("ignore")
    words = [word for word in sys.argv[1:] if not word.startswith("--")]
    sets, wanted = int(words[0]) if words else 200, words[1:] or [""]
    default = "--others" not in sys.argv
    print("Coverage of the mean / the wait / the tail's chance, and the mean's width")
    for row in ROWS:
        if any(word in row for word in wanted):
            one_input(row, sets, default, row in COMPARED and "--default" not in sys.argv)
    if default and any(word in "several" for word in wanted):
        several_inputs(sets, 5, 0)
        for count, correlation in ((2, 0.7), (5, 0.5), (20, 0)):  # which are slower
            several_inputs(sets // 2, count, correlation)


if __name__ == "__main__":
    main()
