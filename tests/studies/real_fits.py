"""The rule, checked by sampling, on every activity of two real logs and on other real data.

It also fits one half of each data set, and measures the recommendation against the other half.
"""

from pathlib import Path

import numpy as np
from long_runs import report
from scipy import stats

from ogive import OgiveError, fit_all, read_table

DATA = Path(__file__).parents[3] / "shared" / "data"
COLUMNS = {
    "groundbeef.csv": [0],
    "faithful.csv": [0, 1],
    "ball_bearings.csv": [0],
    "aircondit.csv": [0],
    "danish_fire.csv": [-1],
    "grill_service.csv": [-1],
    "grill_interarrival.csv": [-1],
    "traffic_accidents.csv": [-1],
    "airquality.csv": [0, 1, 2, 3],
    "as_saved/many_zero_waits.csv": [0],
}
SPLITS = 8


def activities(folder, name):
    """Minutes, for each activity with 50 values or more."""
    table = read_table(folder / "logs" / name)
    minutes = np.round((table["Complete Timestamp"] - table["Start Timestamp"]) / 60, 7)
    column = table.column("Activity")
    found = {label: minutes[column.values == place] for place, label in enumerate(column.labels)}
    return {label: values for label, values in found.items() if len(values) >= 50}


def data_sets(folder):
    """By name, the values and their kind."""
    found = {}
    for name in ("machine_shop.csv", "loan_work_items.csv"):
        found |= {label: (values, "duration") for label, values in activities(folder, name).items()}
    for name, places in COLUMNS.items():
        table = read_table(folder / name)
        for column in (table.names[place] for place in places):
            found[f"{name}: {column}"] = table[column][~np.isnan(table[column])], ""
    return found


def breaches(curve, values):
    """The rule in its plainest form, from the curve's quantiles and the raw values."""
    mean, variance, *_ = curve.moments()
    distinct, ties = np.unique(values, return_counts=True)
    step = np.diff(distinct).min() if len(values) > len(distinct) > 1 else 0
    # Tied values were rounded, so the CDFs are compared between them.
    gap = np.abs(curve.cdf(distinct + step / 2) - np.cumsum(ties) / len(values)).max()
    top, padded = ties.argmax(), np.pad(ties, 1)
    is_spike = ties[top] > max(0.1 * len(values), 10, 4 * padded[top], 4 * padded[top + 2])
    found = {
        "negative": values.min() >= 0 and curve.ppf(1e-9) < 0,
        "mean": abs(mean - values.mean()) > max(1.5 * stats.sem(values), 0.02 * values.mean()),
        "sd": not values.std() / 1.5 <= variance**0.5 <= 1.5 * values.std(),
        "CDF": gap > max(1.63 / len(values) ** 0.5, 0.03),
        "mass": is_spike and not curve.mass(distinct[top]),
    }
    return [name for name, broken in found.items() if broken]


def held_out_gaps(values, kind, rng):
    """The Kolmogorov distances to one half, of the other's recommendation, the same with its
    values rounded as the data were, and the other's empirical CDF.
    """
    fitted, kept = np.array_split(rng.permutation(values), 2)
    best = fit_all(fitted, kind=kind)[0]
    drawn = best.distribution.ppf((np.arange(20_000) + 0.5) / 20_000)
    step = best.sample.rounding
    recorded = np.round(step * np.round(drawn / step), 7) if step else drawn
    samples = drawn, recorded, fitted
    return [stats.ks_2samp(each, kept, method="asymp").statistic for each in samples]


def plain_share(sets=40):
    truths = (
        stats.gamma(3),
        stats.lognorm(0.6),
        stats.weibull_min(1.5),
        stats.expon(),
        stats.norm(50, 5),
    )
    samples = [truth.rvs(200, random_state=seed) for truth in truths for seed in range(sets)]
    leaders = [fit_all(values)[0].request for values in samples]
    return np.mean(
        [each.is_plain and each.family not in ("bezier", "empirical") for each in leaders]
    )


def main():
    rng, broken, ratios = np.random.default_rng(0), 0, []
    sets = data_sets(DATA)
    for name, (values, kind) in sets.items():
        best = fit_all(values, kind=kind)[0]
        faults = [*breaches(best.distribution, values), *(fault.kind for fault in best.faults)]
        broken += bool(faults)
        ratio = np.nan
        if len(values) >= 50 and np.ptp(values):
            try:
                gaps = np.mean([held_out_gaps(values, kind, rng) for _ in range(SPLITS)], axis=0)
            except OgiveError as error:
                faults.append(str(error))
            else:
                ratios.append(gaps[:2] / gaps[2])
                ratio = ratios[-1][1]
        label = best.distribution.label
        print(f"{name[:34]:<35}{len(values):>6}  {label:<58}{ratio:5.2f} {' '.join(faults)}")
    report(f"of {len(sets)} data sets, recommendations that break the rule", broken, at_most=0)
    unrounded, rounded = np.mean(ratios, axis=0)
    report("held-out distance over the empirical's, rounded alike", rounded, at_most=1.05)
    report("  with the curve's values left unrounded", unrounded)
    report("clean samples of 200 that get a plain family", 100 * plain_share(), "%", at_least=90)


if __name__ == "__main__":
    main()
