"""A study's design, runs and findings, as a project keeps them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray
from ogive.core.reprs import summary
from ogive.core.uncertainty.level import USUAL_LEVEL

DESIGNS = {
    "auto": (
        "Automatic",
        "A few first runs decide how often to repeat each plausible version of the inputs",
    ),
    "direct": (
        "Fixed repeats (direct)",
        "You choose how often each plausible version is run. Once is Chick’s algorithm, and "
        "hundreds give the perfect-fidelity interval",
    ),
    "nested": (
        "Input by input (nested)",
        "Varies one input within another. The cost multiplies with each input, and their order "
        "matters (Biller and Gunes’s variance components)",
    ),
    "families": (
        "Family by family (nested)",
        "Separates not knowing the family from not knowing its parameters",
    ),
}
LARGEST_OUTPUT = 1e100
"""Beyond it, sums of squares overflow."""
Interval = tuple[float, float, float]
"""The low end, the centre and the high end."""


@dataclass(frozen=True)
class Design:
    kind: str = "auto"
    runs: int = 2000
    """The budget, except for a design nested by input."""
    inner: int = 5
    """Replications of each draw, except for the automatic design."""
    branches: int = 6
    """Draws at each level of a nested design."""
    ranges: tuple[tuple[str, float, float], ...] = ()
    """Decision parameters that vary from draw to draw, for a metamodel, with their limits."""
    levels: tuple[int, ...] = ()
    """Draws at each level of the design nested by input, outermost first; the last count repeats.

    Without any, as in the first release, each level has `branches` and dependence is drawn alone.
    """
    quasi_random: bool = False
    """Whether the automatic and direct designs take draws that cover the posterior evenly."""
    level: float = USUAL_LEVEL
    """Of the project's credible intervals. It changes no run."""


@dataclass(frozen=True)
class Failure:
    run: int
    """Counted from 0."""
    seed: int
    reason: str

    def __str__(self) -> str:
        return f"Run {self.run + 1:,} (seed {self.seed}) failed: {self.reason}."


@dataclass(frozen=True, eq=False)
class Runs:
    """Runs are only ever added at the end, so each keeps its number and its seed.

    Scenario 0 is the point estimates.
    """

    picks: IntArray
    """For each scenario, a draw of each factor."""
    decisions: FloatArray
    scenarios: IntArray
    outputs: Mapping[str, FloatArray] = field(default_factory=dict)
    """NaN for a run that has failed or is not yet made."""
    failures: tuple[Failure, ...] = ()
    inner: int = 0
    """Replications of each draw; 0 until the pilot has chosen."""

    @property
    def made(self) -> BoolArray:
        columns = [~np.isnan(values) for values in self.outputs.values()]
        return np.logical_and.reduce(columns) if columns else np.zeros(len(self.scenarios), bool)


@dataclass(frozen=True, eq=False)
class Findings:
    """For one output."""

    output: str
    mean: float
    interval: tuple[float, float]
    """For the true mean response: the honest one."""
    input_variance: float
    stochastic_variance: float
    """Of one replication."""
    mean_variance: float
    """Of `mean`, which more runs would reduce."""
    resolved: bool
    """False if the input variance cannot be told from 0; `interval` is then conservative."""
    intervals: Mapping[str, Interval]
    responses: FloatArray
    """Draws' mean responses, with their noise taken out."""
    runs: int
    shares: Mapping[str, float] = field(default_factory=dict)
    """Shapley shares of what is `explained`, so they sum to 1 unless all are 0."""
    share_errors: Mapping[str, float] = field(default_factory=dict)
    pair_shares: Mapping[str, float] = field(default_factory=dict)
    shared_data: float = 0.0
    """The input variance under joint draws less that under independent ones."""
    explained: float = 1.0
    """The part of the input variance behind the shares: 1, unless they miss more than noise."""
    components: Mapping[str, float] = field(default_factory=dict)
    """Of a nested design, outermost first and not truncated."""
    warnings: tuple[str, ...] = ()
    """What the data show that the posterior leaves out, and what they are too few to promise."""
    sure: bool = True
    """False if a warning means that `interval` may cover the truth less often than it should."""
    unit: str = ""
    level: float = USUAL_LEVEL
    """Of all its intervals."""
    density: FloatArray | None = None
    """From `propagate`: a row of mean responses and a row of their densities, free of noise."""

    def __repr__(self) -> str:
        return summary(
            self,
            output=self.output,
            mean=self.mean,
            interval=self.interval,
            sure=self.sure,
            shares=self.shares,
            runs=self.runs,
            warnings=len(self.warnings),
        )
