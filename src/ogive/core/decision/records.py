"""The user's questions and a selection's outcome, as a project keeps them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.errors import OgiveError
from ogive.core.reprs import summary

PROCEDURES = {
    "ocba": (
        "Surest pick (OCBA)",
        "Each run goes where it most raises the chance of a correct choice",
    ),
    "opportunity_cost": (
        "Least expected loss",
        "Runs go where they most cut the expected loss (value of information, opportunity cost)",
    ),
    "zero_one": (
        "Fewest wrong picks",
        "Only being exactly right counts (value of information, 0–1 loss)",
    ),
    "opportunity_cost_two_stage": (
        "Least loss, in one go",
        "All further runs are allotted at once (opportunity cost, two-stage)",
    ),
    "zero_one_two_stage": (
        "Fewest wrong, in one go",
        "All further runs are allotted at once (0–1 loss, two-stage)",
    ),
    "kn++": (
        "Drop the losers (KN++)",
        "With a guarantee, if the best leads by more than the gap that you would ignore",
    ),
    "equal": ("Same runs for all", "Equal allocation"),
}
IN_STEP = ("kn++", "equal")
"""The procedures that give every remaining alternative the same runs."""


@dataclass(frozen=True)
class Rules:
    procedure: str = "ocba"
    pcs: float | None = 0.95
    """Stop at this posterior probability of correct selection."""
    eoc: float | None = None
    """Or at this expected opportunity cost."""
    budget: int | None = None
    """Or after this many runs in all, or this cost: `usual_runs` an alternative if None."""
    maximize: bool = True
    first_stage: int | None = None
    """A number asks for the procedure as published, which may stop straight after that stage."""
    delta: float | None = None
    """KN++'s indifference zone: a quarter of the first stage's sd if None."""
    common: bool = False
    common_anywhere: bool = False
    """Off in projects saved when `common` applied only to the procedures that run in step."""
    costs: tuple[float, ...] = ()
    """Of one run of each alternative, in the budget's unit: 1 each if empty."""

    @property
    def paired(self) -> bool:
        """Whether the alternatives get common random numbers."""
        return self.common and (self.common_anywhere or self.procedure in IN_STEP)

    @property
    def cautious(self) -> bool:
        """Whether the evidence is discounted. KN++ and two stages do not stop on it at will."""
        watches = self.procedure != "kn++" and not self.procedure.endswith("two_stage")
        return watches and self.first_stage is None

    @property
    def usual_runs(self) -> int:
        """With 1,000 each, close alternatives leave no rule right much over 93 times in 100."""
        has_target = self.pcs is not None or self.eoc is not None
        return 3000 if self.cautious and has_target else max(1000, self.first_stage or 0)


@dataclass(frozen=True, eq=False)
class Selection:
    best: int
    runs: IntArray
    means: FloatArray
    half_widths: FloatArray
    pcs: float
    eoc: float
    stopped_by: str
    """One of pcs, eoc, budget, elimination, second stage and alone; empty while it runs."""
    tied: tuple[int, ...] = ()
    """Others whose runs all equal the best's."""
    cost: float | None = None
    """Of all the runs, if they were given costs."""

    def __repr__(self) -> str:
        return summary(
            self,
            best=self.best,
            pcs=self.pcs,
            stopped_by=self.stopped_by,
            means=self.means,
            runs=self.runs,
        )


@dataclass(frozen=True, eq=False)
class FurtherRuns:
    """At points that a metamodel chose. They are no fair sample, so only metamodels use them."""

    basis: str
    """A digest of the first `follows` runs of the study that they add to."""
    follows: int
    draws: IntArray
    decisions: FloatArray
    means: Mapping[str, FloatArray]
    """By output, a value for each point."""
    runs: int

    def __post_init__(self) -> None:
        shapes = {self.decisions.shape[:-1], *(values.shape for values in self.means.values())}
        if shapes != {self.draws.shape} or self.draws.ndim != 1 or self.draws.dtype.kind != "i":
            raise OgiveError("the metamodel’s further runs do not fit their points")


@dataclass(frozen=True)
class Questions:
    output: str = ""
    """The one that they are about: the model's first if empty."""
    budget: float = 200.0
    costs: tuple[tuple[str, float], ...] = ()
    """Of one more observation, by source; 1 unless listed."""
    run_cost: float = 0.01
    threshold: float | None = None
    stake: float = 1000.0
    """The loss from a wrong call, for each unit by which the output is past the threshold."""
    ranges: tuple[tuple[str, float, float], ...] = ()
    metamodel_runs: int = 600
    observed: tuple[float, ...] = ()
    bias: float = 0.0
    """The prior sd of the difference between the real system's mean and the model's."""
    alternatives: tuple[Mapping[str, float], ...] = ()
    """Each gives the decision parameters in which it differs from the model."""
    rules: Rules = field(
        default_factory=lambda: Rules(maximize=False, common=True, common_anywhere=True)
    )
    win_draws: int = 100
    percentiles: tuple[tuple[str, float, float], ...] = ()
    """Experts' judgements of outputs' true means: an output, a probability and its value."""
    further: FurtherRuns | None = None

    def percentiles_of(self, output: str) -> dict[float, float]:
        return dict(sorted((p, value) for name, p, value in self.percentiles if name == output))


@dataclass(frozen=True, eq=False)
class SavedSelection:
    """A selection among a project's alternatives."""

    basis: str
    output: str
    selection: Selection
    wins: FloatArray | None = None
    """The share of posterior draws under which each alternative is the best."""
    known: tuple[str, ...] = ()
    maximize: bool | None = None
    outputs: tuple[str, ...] = ()
    """All that the model gave, so that another can be chosen without a study."""
    loaded: Mapping[str, str] = field(default_factory=dict)
    """Digests of the user's files that the runs loaded, by path."""
