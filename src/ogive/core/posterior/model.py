"""Everything that feeds a simulation, with what is known of it: point estimates and draws."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence.partials import Vine
from ogive.core.dependence.priors import CorrelationPrior
from ogive.core.dependence.vines import Shapes
from ogive.core.distributions.base import Distribution
from ogive.core.posterior.cautions import Caution
from ogive.core.posterior.chains import Diagnosis
from ogive.core.posterior.draws import Draws
from ogive.core.posterior.paired.tails import TailDraws
from ogive.core.posterior.rates import Flow, RateDraws
from ogive.core.reprs import summary

DEPENDENCE = "dependence"
_MOST_PAIRS = 15


@dataclass(frozen=True, eq=False)
class GroupPosterior:
    """Inputs that are drawn together."""

    names: tuple[str, ...]
    base: FloatArray
    """The point estimate of the base correlation."""
    vine: Vine = "C"
    shapes: Shapes = field(default_factory=dict)
    correlations: FloatArray | None = None
    """Its draws, unless it is treated as known."""
    tails: TailDraws | None = None
    worth: float = 0.0
    method: str = ""
    diagnosis: Diagnosis | None = None
    prior: CorrelationPrior | None = None
    surface: FloatArray | None = None
    """A Bézier pair's weights, which are taken as known. They draw it in place of `base`."""

    @cached_property
    def parameters(self) -> dict[str, FloatArray]:
        drawn = self.correlations
        pairs = combinations(enumerate(self.names), 2)
        return {} if drawn is None else {f"{a} and {b}": drawn[:, i, j] for (i, a), (j, b) in pairs}

    @cached_property
    def features(self) -> FloatArray:
        """Each pair's correlation or, of many, their average."""
        pairs = np.column_stack(list(self.parameters.values()))
        return pairs if pairs.shape[1] <= _MOST_PAIRS else pairs.mean(axis=1, keepdims=True)


Factor = Draws | RateDraws | GroupPosterior


@dataclass(frozen=True, eq=False)
class Posterior:
    draws: int
    curves: Mapping[str, Distribution]
    """Each input's point estimate."""
    marginals: Mapping[str, Draws]
    """Of the inputs that are not treated as known."""
    groups: tuple[GroupPosterior, ...] = ()
    flows: Mapping[str, Flow] = field(default_factory=dict)
    series: Mapping[str, FloatArray] = field(default_factory=dict)
    """The base autocorrelations of inputs that have any."""
    coupling: str = "joint"
    cautions: tuple[Caution, ...] = ()

    def __repr__(self) -> str:
        return summary(
            self,
            inputs=self.names,
            draws=self.draws,
            coupling=self.coupling,
            warnings=len(self.cautions),
        )

    @property
    def warnings(self) -> list[str]:
        """What the data show that the draws leave out, and what they are too few to promise."""
        return [caution.text for caution in self.cautions]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.curves)

    @property
    def parameters(self) -> dict[str, dict[str, FloatArray]]:
        """By input and parameter, a value for each draw."""
        return {name: draws.parameters for name, draws in self.marginals.items()}

    @property
    def correlations(self) -> FloatArray:
        """The base correlation of all inputs, in the order of `names`, for each draw."""
        found = np.tile(np.eye(len(self.curves)), (self.draws, 1, 1))
        for group in self.groups:
            places = np.array([self.names.index(name) for name in group.names])
            found[:, places[:, None], places] = (
                group.base if group.correlations is None else group.correlations
            )
        return found

    @cached_property
    def factors(self) -> dict[str, Factor]:
        """The sources of input uncertainty."""
        found: dict[str, Factor] = dict(self.marginals)
        found |= {name: flow.draws for name, flow in self.flows.items() if flow.draws}
        unsure = [group for group in self.groups if group.correlations is not None]
        for group in unsure:
            alone = len(unsure) == 1 and DEPENDENCE not in (*self.curves, *self.flows)
            found[DEPENDENCE if alone else f"{DEPENDENCE} ({group.names[0]}, …)"] = group
        return found

    @property
    def known(self) -> list[str]:
        """What has no posterior."""
        found = [name for name in (*self.curves, *self.flows) if name not in self.factors]
        found += [
            f"the correlations of {group.names[0]}"
            if group.surface is None
            else f"the Bézier surface of {' and '.join(group.names)}"
            for group in self.groups
            if group.correlations is None
        ]
        return found + [f"the autocorrelation of {name}" for name in self.series]

    @property
    def diagnoses(self) -> dict[str, Diagnosis]:
        return {
            name: factor.diagnosis
            for name, factor in self.factors.items()
            if not isinstance(factor, RateDraws) and factor.diagnosis
        }

    def member(self, name: str, draw: int) -> Distribution:
        """One input's distribution in one draw. Draw −1 is the point estimate."""
        return (
            self.marginals[name].member(draw)
            if name in self.marginals and draw >= 0
            else self.curves[name]
        )
