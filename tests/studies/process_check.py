"""How often the check calls a miss on a log that the engine wrote, and on one that it did not."""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from long_runs import report
from process_logs import clinic, discovered, log_text
from processes import JACKSON, JACKSON_CURVES, exponential, one_station, project_of

from ogive.project.process.check import warning_of

TRIALS = 15
SHIFTS = (0,) * 8 + (2,) * 3 + (4,) * 5 + (3,) * 3 + (0,) * 5


def with_one_more_server(project):
    process = project.model.process
    teams = tuple(replace(t, counts=t.staffed(max(t.counts) + 1)) for t in process.teams)
    return replace(project, model=replace(project.model, process=replace(process, teams=teams)))


def main(trials=TRIALS):
    queue = project_of(one_station(), {"gap": exponential(10), "service": exponential(8.5)})
    truths = {
        "A clinic": clinic(),
        "A clinic with shifts": clinic(SHIFTS),
        "A Jackson network": project_of(JACKSON, JACKSON_CURVES),
        "One server at 85%": queue,
    }
    alarms = caught = 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "log.csv"
        for name, truth in truths.items():
            for seed in range(trials):
                path.write_text(log_text(truth, seed), encoding="utf-8")
                project = discovered(path)[0]
                if warning := warning_of(project):
                    alarms += 1
                    print(f"{name}, seed {seed}: {warning}", flush=True)
                if seed < trials / 5:
                    # As if Discover had miscounted, and not as a what-if.
                    with patch("ogive.project.process.check._as_in_log", return_value=()):
                        caught += bool(warning_of(with_one_more_server(project)))
    report("False alarms", 100 * alarms / (trials * len(truths)), "%", at_most=5)
    report("A server too many is caught", 500 * caught / (trials * len(truths)), "%", at_least=90)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
