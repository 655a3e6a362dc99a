"""Coverage of a day's expected arrivals when the daily volume varies."""

from dataclasses import replace

import numpy as np
from busy_days import arrivals_project
from long_runs import report

from ogive.project.posterior.basis import Basis, posterior_of

LOGS = 600


def covers(project):
    totals = posterior_of(Basis.of(project)).factors["arrivals"].parameters["arrivals a cycle"]
    low, high = np.quantile(totals, [0.025, 0.975])
    return low <= 200 <= high


def with_volume(project, **changes):
    return replace(project, arrivals=(replace(project.arrivals[0], **changes),))


def main():
    for days, cv in ((20, 0.2), (5, 0.2), (20, 0.05), (20, 0.0)):
        hits = []
        for seed in range(LOGS):
            project = arrivals_project(np.random.default_rng(seed), days, cv)
            known = with_volume(project, volume_from_log=False)
            hits.append(
                [covers(each) for each in (project, known, with_volume(known, volume_cv=0))]
            )
        default, known, none = 100 * np.mean(hits, axis=0)
        target = 92 if cv == 0.2 else None
        report(f"{days} days, volume ±{cv:.0%}: the default covers", default, "%", at_least=target)
        report("  with the volume's sd taken as known", known, "%")
        report("  without a random volume", none, "%")


if __name__ == "__main__":
    main()
