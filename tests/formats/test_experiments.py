import csv
import json

import numpy as np
import pytest
from members import HEAPED

from ogive import OgiveError, distribution
from ogive.core.posterior.model import Posterior
from ogive.core.progress import no_progress
from ogive.core.simulation.inputs import Inputs, World
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.records import Design
from ogive.formats.experiments import Experiment, run_record, write_experiment

COMPOSED = Posterior(
    100,
    {
        "lap": HEAPED,
        "cut": distribution("normal", mean=3, sd=2).cut(0),
        "kind": distribution("categories", labels=["=a", "b"], probabilities=[0.25, 0.75]),
    },
    {},
)


def test_the_runs_table_spells_out_curves_within_curves(tmp_path):
    runs = designs.begun(Design("direct", 50), COMPOSED, {}, 1)
    batch = designs.batch_of(runs, runs.scenarios.nonzero()[0], 1)
    write_experiment(tmp_path / "runs.csv", Experiment(COMPOSED, batch, [], "a"), 0, no_progress)
    row = next(csv.DictReader((tmp_path / "runs.csv").read_text("utf-8-sig").splitlines()))
    expected = {
        "lap.mass2_value": "7.5",
        "lap.mass2_probability": "0.3",
        "lap.part1_family": "lognormal",
        "lap.part1_weight": "0.6",
        "lap.part1_sigma": "0.4",
        "cut.low": "0.0",
        "cut.curve_sd": "2.0",
        "kind.label1": "'=a",
        "kind.probability2": "0.75",
    }
    assert {key: row[key] for key in expected} == expected


def test_a_commands_file_holds_curves_within_curves_as_strict_json():
    world = World(COMPOSED, [-1] * len(COMPOSED.factors))
    record = run_record(Inputs(world, {}, np.random.default_rng(1)), 3)
    inputs = json.loads(json.dumps(record, allow_nan=False))["inputs"]
    normal = {"family": "normal", "parameters": {"mean": 3, "sd": 2}}
    assert inputs["cut"]["parameters"] == {"curve": normal, "low": 0, "high": None}
    assert inputs["lap"]["parameters"]["weights"] == [0.1, 0.3, 0.6]
    assert inputs["kind"]["parameters"]["labels"] == ["=a", "b"]


@pytest.mark.parametrize("name", ["run", "Seed"])
def test_a_decision_cannot_take_the_place_of_the_run_or_its_seed(tmp_path, name):
    known = Posterior(100, {"a": distribution("exponential", mean=1)}, {})
    runs = designs.begun(Design("direct", 50), known, {name: 7}, 1)
    batch = designs.batch_of(runs, runs.scenarios.nonzero()[0], 1)
    with pytest.raises(OgiveError, match=f"own column “{name}”"):
        write_experiment(
            tmp_path / "runs.csv", Experiment(known, batch, [name], "a"), 0, no_progress
        )
