import pytest

from ogive import OgiveError, distribution
from ogive.core.posterior.model import Posterior
from ogive.core.progress import no_progress
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.records import Design
from ogive.formats.experiments import write_experiment


@pytest.mark.parametrize("name", ["run", "Seed"])
def test_a_decision_cannot_take_the_place_of_the_run_or_its_seed(tmp_path, name):
    known = Posterior(100, {"a": distribution("exponential", mean=1)}, {})
    runs = designs.begun(Design("direct", 50), known, {name: 7}, 1)
    batch = designs.batch_of(runs, runs.scenarios.nonzero()[0], 1)
    with pytest.raises(OgiveError, match=f"own column “{name}”"):
        write_experiment(tmp_path / "runs.csv", known, batch, [name], 0, no_progress)
