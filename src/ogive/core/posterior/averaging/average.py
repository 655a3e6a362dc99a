"""Draws that each pick a family by its posterior probability (Chick 2006, §3)."""

import numpy as np

from ogive.core.data.sample import Sample
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.distributions.families.pool import Pool
from ogive.core.posterior.averaging import odds
from ogive.core.posterior.averaging.bezier import BezierDraws, bezier_draws
from ogive.core.posterior.averaging.choices import Priors
from ogive.core.posterior.chains import Watch
from ogive.core.posterior.composed import MixtureDraws, mixture_draws
from ogive.core.posterior.draws import AveragedDraws, Draws
from ogive.core.posterior.paired.coupling import Shared, pairing
from ogive.core.posterior.parametric import parameter_draws
from ogive.core.posterior.target import Target
from ogive.core.progress import Progress, portion


def averaged_draws(
    priors: Priors,
    sample: Sample,
    imagined: Sample | None,
    size: int,
    rng: np.random.Generator,
    shared: Shared | None,
    progress: Progress,
    watch: Watch,
) -> AveragedDraws:
    weights = dict(priors)
    candidates = odds.candidates(list(weights), sample, imagined, portion(progress, 0, 0.1))
    chances = odds.probabilities(candidates, portion(progress, 0.1, 0.4), weights)
    chosen = tuple(rng.choice(list(chances), size, p=list(chances.values())).tolist())
    used = [name for name in chances if name in chosen]
    parts, refits = {}, {}
    for index, name in enumerate(used):
        share = portion(portion(progress, 0.4, 1), index / len(used), (index + 1) / len(used))
        if isinstance(candidate := candidates[name], Target):
            parts[name] = parameter_draws(candidate, size, rng, share, watch)
        else:
            refits[name] = _refits(candidate, size, rng, shared, share)
    diagnoses = [part.diagnosis for part in parts.values() if part.diagnosis]
    likeliest = candidates[used[0]]
    return AveragedDraws(
        worth=likeliest.sample.size,
        method="an average over families",
        diagnosis=min(diagnoses, key=lambda d: (d.good, d.effective.min()), default=None),
        probabilities=chances,
        priors=weights,
        best_fit=likeliest.template,
        parts=parts,
        refits=refits,
        families=chosen,
    )


def _refits(
    fitted: odds.Refitted,
    size: int,
    rng: np.random.Generator,
    shared: Shared | None,
    progress: Progress,
) -> Draws:
    """Where rows are shared, the draws' means follow the weighted rows' mean."""
    draws: BezierDraws | MixtureDraws
    if isinstance(fitted.template, Bezier):
        draws = bezier_draws(fitted.template, fitted.sample, size, rng, progress)
    else:
        assert isinstance(fitted.template, Pool)
        draws = mixture_draws(fitted.template, fitted.sample, size, rng, progress)
    if not shared:
        return draws
    column, rows = shared[:2]
    means = np.array([[draws.member(k).moments().mean] for k in range(size)])
    pulls = np.nan_to_num(column - np.nanmean(column))[:, None]
    return draws.reordered(pairing(means, rows.totals(pulls)))
