"""One plausible world, and what a run of a model can draw from it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.arrivals.process import ArrivalProcess
from ogive.core.dependence import matrices, partials
from ogive.core.dependence.arta import Arta
from ogive.core.dependence.bezier.surface import second_levels
from ogive.core.dependence.vines import VineModel
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import GroupPosterior, Posterior
from ogive.core.randomness import checked_size
from ogive.core.wording import listed

_STREAM_BLOCK = 256


class World:
    """`picks` gives a draw for each of the posterior's factors; −1 is the point estimate."""

    def __init__(self, posterior: Posterior, picks: Sequence[int]) -> None:
        self.posterior = posterior
        self._picks = dict(zip(posterior.factors, picks, strict=True))
        self.distributions = {
            name: posterior.member(name, self.pick(name)) for name in posterior.names
        }

    @cached_property
    def flows(self) -> dict[str, ArrivalProcess]:
        return {name: flow.member(self.pick(name)) for name, flow in self.posterior.flows.items()}

    def pick(self, name: str) -> int:
        return self._picks.get(name, -1)

    def base(self, group: GroupPosterior) -> FloatArray:
        draw = self._draw_of(group)
        return group.base if draw < 0 or group.correlations is None else group.correlations[draw]

    def levels(self, size: int, rng: np.random.Generator) -> FloatArray:
        """A row of probabilities for each input, dependent as its group is."""
        if self._mixing is None:
            return np.maximum(rng.random((len(self.distributions), size)), 2.0**-54)
        normals = rng.standard_normal((len(self.distributions), size))
        levels = special.ndtr(self._mixing @ normals)
        for places, vine in self._vines if size else ():
            levels[places] = vine.copula.inverse_rosenblatt(special.ndtr(normals[places]).T).T
        for group in self.posterior.groups:
            if group.surface is not None:
                first, second = self._places(group)
                uniforms = special.ndtr(normals[second])
                levels[second] = second_levels(group.surface, levels[first], uniforms)
        return np.minimum(levels, 1 - 2.0**-53)

    def _draw_of(self, group: GroupPosterior) -> int:
        return next(
            (
                self._picks[name]
                for name, factor in self.posterior.factors.items()
                if factor is group
            ),
            -1,
        )

    def _places(self, group: GroupPosterior) -> list[int]:
        return [self.posterior.names.index(name) for name in group.names]

    @cached_property
    def _mixing(self) -> FloatArray | None:
        if not self.posterior.groups:
            return None
        mixing = np.eye(len(self.distributions))
        for group in self.posterior.groups:
            places = self._places(group)
            mixing[np.ix_(places, places)] = matrices.factor(self.base(group))
        return mixing

    @cached_property
    def _vines(self) -> list[tuple[list[int], VineModel]]:
        found = []
        for group in self.posterior.groups:
            if group.shapes:
                draw = self._draw_of(group)
                shapes = group.tails.shapes[draw] if group.tails and draw >= 0 else group.shapes
                found.append(
                    (
                        self._places(group),
                        VineModel(
                            (),
                            group.vine,
                            partials.to_partials(self.base(group), group.vine),
                            shapes,
                        ),
                    )
                )
        return found


class Inputs:
    """What a model is handed for one run."""

    def __init__(
        self,
        world: World,
        decisions: Mapping[str, float],
        rng: np.random.Generator,
        run: int = 0,
        seed: int = 0,
    ) -> None:
        self.world, self.decisions, self.run, self.seed = world, decisions, run, seed
        self._rng = rng

    @property
    def distributions(self) -> Mapping[str, Distribution]:
        return self.world.distributions

    def sample(self, size: int) -> dict[str, FloatArray]:
        """`size` values of every input. Those in the same place are correlated as inputs are."""
        world, found = self.world, {}
        levels = world.levels(checked_size(size), self._rng)
        series = world.posterior.series
        with np.errstate(all="ignore"):
            for (name, curve), row in zip(world.distributions.items(), levels, strict=True):
                if name in series and size:
                    found[name] = Arta(curve, "", series[name]).sample(
                        size, self._rng, tabulated=False
                    )
                else:
                    found[name] = curve.inner_quantiles(row) if size else row
        return found

    def rows(self) -> Iterator[dict[str, float]]:
        """One value of every input at a time, without end."""
        if not self.distributions:
            raise OgiveError("There is no input with a distribution to draw rows of.")
        while True:
            block = self.sample(_STREAM_BLOCK)
            for values in zip(*(column.tolist() for column in block.values()), strict=True):
                yield dict(zip(block, values, strict=True))

    def arrivals(self, name: str) -> FloatArray:
        """One cycle of an arrival process's times."""
        flows = self.world.posterior.flows
        if name not in flows:
            raise OgiveError(
                f"There is no arrival process “{name}”. There are {listed(list(flows)) or 'none'}."
            )
        return flows[name].clock.shown(self.world.flows[name].sample(self._rng))
