"""One input's posterior, of whichever kind was asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.posterior import families
from ogive.core.posterior.belief import Belief
from ogive.core.posterior.chains import Watch
from ogive.core.posterior.dirichlet import BASE_CELLS, weight_draws
from ogive.core.posterior.draws import AveragedDraws, Draws
from ogive.core.posterior.opinions import imagined
from ogive.core.posterior.paired.coupling import Shared
from ogive.core.posterior.parametric import has_parameters, parameter_draws, target_for
from ogive.core.progress import Progress, portion


@dataclass(frozen=True, eq=False)
class Subject:
    name: str
    curve: Distribution
    sample: Sample | None = None
    belief: Belief = field(default_factory=Belief)
    locks: Mapping[str, float] = field(default_factory=dict)
    families: tuple[str, ...] = ()
    """To average over, if not the usual ones."""
    key: str = ""
    """Names its random stream, so that renaming the input changes no result."""

    @property
    def kinds(self) -> list[str]:
        """Those that it can have, the most fitting first."""
        kinds = ["nonparametric"]
        if has_parameters(self.curve, bool(self.sample)):
            kinds.insert(0, "parametric")
        return [*kinds, "averaged", "known"] if self.sample else ["known", *kinds]

    @property
    def kind(self) -> str:
        return self.belief.kind if self.belief.kind in self.kinds else self.kinds[0]

    @property
    def opinion(self) -> Distribution:
        return self.belief.opinion or self.curve

    @property
    def caution(self) -> str:
        """Without a family or an opinion, nothing says how far a censored tail reaches."""
        sample = self.sample
        if not sample or self.kind != "nonparametric" or self.belief.worth:
            return ""
        if not sample.censored[sample.values == sample.values.max()].any():
            return ""
        return (
            f"The greatest value of “{self.name}” is censored, and no draw goes beyond it, so its "
            "mean comes out too low. Give it a family or an opinion."
        )


def marginal_draws(
    subject: Subject,
    size: int,
    rng: np.random.Generator,
    shared: Shared | None,
    progress: Progress,
    watch: Watch,
) -> Draws:
    sample, worth = subject.sample, subject.belief.worth
    try:
        if subject.kind == "nonparametric":
            base = imagined(subject.opinion, worth, BASE_CELLS)
            return weight_draws(sample, base, subject.curve.discrete, size, rng, shared)
        if subject.kind == "averaged" and sample:
            return _averaged(subject, sample, size, rng, progress, watch)
        target = target_for(subject.curve, sample, imagined(subject.opinion, worth), subject.locks)
        return parameter_draws(target, size, rng, progress, watch)
    except OgiveError as error:
        raise OgiveError(f"“{subject.name}”: {error}") from None


def discounted(sample: Sample, lag_one: float) -> Sample:
    """Autocorrelated values count for fewer independent ones, as they would for an AR(1)'s mean."""
    return replace(
        sample, counts=sample.counts * min(1.0, max((1 - lag_one) / (1 + lag_one), 3 / sample.size))
    )


def _averaged(
    subject: Subject,
    sample: Sample,
    size: int,
    rng: np.random.Generator,
    progress: Progress,
    watch: Watch,
) -> AveragedDraws:
    names = subject.families or (
        families.COUNTING if subject.curve.discrete else families.CONTINUOUS
    )
    targets = families.candidates(
        names, sample, imagined(subject.opinion, subject.belief.worth), portion(progress, 0, 0.1)
    )
    chances = families.probabilities(targets, portion(progress, 0.1, 0.4))
    chosen = tuple(rng.choice(list(chances), size, p=list(chances.values())).tolist())
    used = [name for name in chances if name in chosen]
    parts = {
        name: parameter_draws(
            targets[name],
            size,
            rng,
            portion(progress, 0.4 + 0.6 * i / len(used), 0.4 + 0.6 * (i + 1) / len(used)),
            watch,
        )
        for i, name in enumerate(used)
    }
    diagnoses = [part.diagnosis for part in parts.values() if part.diagnosis]
    return AveragedDraws(
        worth=parts[used[0]].worth,
        method="an average over families",
        diagnosis=min(diagnoses, key=lambda d: (d.good, d.effective.min()), default=None),
        probabilities=chances,
        parts=parts,
        families=chosen,
    )
