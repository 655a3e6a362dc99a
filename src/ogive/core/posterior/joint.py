"""The posterior of several inputs, some of which may share rows of data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import scipy
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.dependence import estimation
from ogive.core.dependence.bounds import Bounds
from ogive.core.dependence.partials import from_partials
from ogive.core.errors import OgiveError
from ogive.core.posterior.cautions import cautions_on
from ogive.core.posterior.chains import Diagnosis, Watch
from ogive.core.posterior.draws import Draws
from ogive.core.posterior.marginal import marginal_draws
from ogive.core.posterior.model import GroupPosterior, Posterior
from ogive.core.posterior.nonparametric.weights import WeightDraws
from ogive.core.posterior.paired.censoring import tallied_bounds
from ogive.core.posterior.paired.correlations import rank_draws, vine_draws
from ogive.core.posterior.paired.coupling import (
    Intervals,
    RowWeights,
    Shared,
    correlation_order,
    coupled,
)
from ogive.core.posterior.paired.many_rows import MANY_ROWS, compressed_scores, rank_draws_of_many
from ogive.core.posterior.paired.tails import tail_draws, with_prior
from ogive.core.posterior.subject import Subject
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.randomness import stream
from ogive.core.wording import counted

COUPLINGS = {
    "joint": (
        "Together (joint)",
        "Columns that share rows err together, so intervals keep their coverage",
    ),
    "two_stage": (
        "In turn (two-stage)",
        "As in the papers: each input’s curve is drawn on its own",
    ),
    "independent": ("Unrelated", "Rows are not paired, and correlations are not learnt"),
}
SAMPLERS = {
    "": ("Automatic", "The rank likelihood if a column is discrete, censored or has empty cells"),
    "vine": (
        "From values (C-vine)",
        "Biller and Corlu’s independent draws, for complete continuous data",
    ),
    "ranks": ("From ranks", "For any data: Akcay and Biller’s rank likelihood, by Gibbs sampling"),
}
FEWEST_DRAWS, MOST_DRAWS = 20, 100_000


@dataclass(frozen=True, eq=False)
class Paired:
    group: GroupPosterior
    rows: FloatArray | None
    """None if its columns do not share rows."""
    bounds: Bounds | None = None
    """If some cells are censored or grouped."""

    @property
    def intervals(self) -> dict[str, Intervals]:
        """Of the columns that have such cells."""
        if not (bounds := self.bounds):
            return {}
        return {
            name: (bounds.lower[:, j], bounds.upper[:, j])
            for j, name in enumerate(self.group.names)
            if bounds.is_vague(j)
        }


def joint_posterior(
    subjects: Sequence[Subject],
    groups: Sequence[Paired],
    draws: int,
    seed: int,
    coupling: str = "joint",
    sampler: str = "",
    progress: Progress = no_progress,
    watch: Callable[[str, Diagnosis], None] = lambda name, diagnosis: None,
) -> Posterior:
    _check_settings(draws, coupling, sampler)
    by_name = {subject.name: subject for subject in subjects}
    keys = {subject.name: subject.key or subject.name for subject in subjects}
    if coupling == "independent":
        groups = [Paired(paired.group, None) for paired in groups]
    groups = [_with_bounds(paired, by_name) for paired in groups]
    vague = {name for paired in groups for name in paired.intervals}
    shared = _shared_rows(groups, by_name, draws, seed, coupling)
    steps = len(subjects) + len(groups)
    shares = (portion(progress, step / steps, (step + 1) / steps) for step in range(steps))
    marginals = {}
    for (name, subject), share in zip(by_name.items(), shares, strict=False):
        share(0)
        if subject.kind != "known":
            marginals[name] = marginal_draws(
                subject,
                draws,
                stream(seed, "posterior", keys[name]),
                None if name in vague else shared.get(name),
                share,
                partial(watch, name),
            )
    found = []
    for paired, share in zip(groups, shares, strict=False):
        group, first = paired.group, paired.group.names[0]
        rng = stream(seed, "dependence", keys[first])
        if paired.rows is not None:
            columns = {name: shared[name] for name in group.names if name in shared}
            marginals |= coupled(marginals, columns, portion(share, 0, 0.1), paired.intervals)
            chosen = sampler or _fitting_sampler([by_name[n] for n in group.names], paired.rows)
            watching = partial(watch, "correlations")
            group = _with_draws(
                paired, marginals, chosen, draws, rng, portion(share, 0.1, 1), watching
            )
            if columns:
                group = _with_correlations_coupled(group, paired, columns[first][1])
        elif group.prior:
            group = replace(
                group, correlations=group.prior.draws(draws, rng), method="the prior alone"
            )
        found.append(group)
    return Posterior(
        draws,
        {name: subject.curve for name, subject in by_name.items()},
        marginals,
        tuple(found),
        coupling=coupling,
        cautions=tuple(c for each in subjects for c in cautions_on(each, marginals.get(each.name))),
    )


def _with_bounds(paired: Paired, subjects: Mapping[str, Subject]) -> Paired:
    """Lest rows that came without their censoring be taken for exact."""
    if paired.rows is None or paired.bounds:
        return paired
    samples = [subjects[name].sample for name in paired.group.names]
    return replace(paired, bounds=tallied_bounds(paired.rows, samples))


def _shared_rows(
    groups: Sequence[Paired], subjects: Mapping[str, Subject], draws: int, seed: int, coupling: str
) -> dict[str, Shared]:
    """Checks each group's rows. Under joint coupling, its columns get the same weights on them."""
    shared: dict[str, Shared] = {}
    for paired in groups:
        if paired.rows is None:
            continue
        names = paired.group.names
        _check_rows(paired.rows, names)
        if coupling == "joint":
            members = [subjects[name] for name in names]
            rng = stream(seed, "rows", members[0].key or names[0])
            weights = _row_weights(members, len(paired.rows), draws, rng)
            shared |= {name: (paired.rows[:, j], weights) for j, name in enumerate(names)}
    return shared


def _row_weights(
    members: Sequence[Subject], rows: int, draws: int, rng: np.random.Generator
) -> RowWeights:
    """Days that one column names are those of all. Else a row counts as it does in most columns."""
    for member in members:
        if member.blocks is not None and len(member.blocks) == rows:
            return RowWeights.of_blocks(draws, member.blocks, rng)
    eaches = [member.each for member in members if member.kind == "auto"]
    return RowWeights.drawn(draws, rows, rng, float(np.median(eaches or [1.0])))


def _fitting_sampler(members: Sequence[Subject], rows: FloatArray) -> str:
    discrete = any(member.curve.has_masses for member in members)
    return "ranks" if discrete or estimation.needs_rank_likelihood(rows) else "vine"


def _with_draws(
    paired: Paired,
    marginals: Mapping[str, Draws],
    sampler: str,
    draws: int,
    rng: np.random.Generator,
    progress: Progress,
    watch: Watch,
) -> GroupPosterior:
    group, rows, bounds, prior = paired.group, paired.rows, paired.bounds, paired.group.prior
    assert rows is not None
    if group.surface is not None or (group.shapes and bounds):
        return replace(group, worth=len(rows))  # only its curves are learnt from the rows
    tails = diagnosis = None
    if bounds or (sampler == "ranks" and not group.shapes):
        sampled = rank_draws_of_many if len(rows) > MANY_ROWS else rank_draws
        found, diagnosis = sampled(rows, group.names, draws, rng, progress, watch, bounds, prior)
        method = "the rank likelihood"
    else:
        rows = rows[~np.isnan(rows).any(axis=1)]
        estimation.check_rows(rows, group.names)
        if group.shapes:
            partials, tails = tail_draws(rows, group.vine, group.shapes, draws, rng, progress)
            if prior:
                partials = with_prior(partials, len(rows), group.vine, prior, rng)
            found = np.array([from_partials(each, group.vine) for each in partials])
            method = "each pair copula’s likelihood"
        else:
            scores = _scores(rows, [marginals.get(name) for name in group.names], draws, progress)
            found = vine_draws(scores, rows.shape, draws, rng, portion(progress, 0.5, 1), prior)
            method = "the C-vine sampler"
    if prior:
        method += f", with an expert’s matrix worth {counted(prior.worth, 'row')}"
    return replace(
        group, correlations=found, tails=tails, worth=len(rows), method=method, diagnosis=diagnosis
    )


def _scores(
    rows: FloatArray, marginals: Sequence[Draws | None], draws: int, progress: Progress
) -> Callable[[int], FloatArray]:
    """The normal scores under each draw. A column without a family keeps those of its ranks."""
    curves = {j: m for j, m in enumerate(marginals) if m and not isinstance(m, WeightDraws)}
    places, table = list(curves), estimation.normal_scores(rows)
    table[:, places] = rows[:, places]

    def scores(draw: int, values: FloatArray) -> FloatArray:
        found = values.copy()
        if places:
            levels = np.array([each.member(draw).cdf(values[:, j]) for j, each in curves.items()])
            found[:, places] = special.ndtri(np.clip(levels, 1e-9, 1 - 1e-9)).T
        return found

    if len(rows) > MANY_ROWS:
        return compressed_scores(scores, table, draws, portion(progress, 0, 0.5))
    return partial(scores, values=table)


def _with_correlations_coupled(
    group: GroupPosterior, paired: Paired, weights: RowWeights
) -> GroupPosterior:
    rows, bounds = paired.rows, paired.bounds
    if group.correlations is None or rows is None:
        return group
    levels = scipy.stats.rankdata(rows, axis=0, nan_policy="omit") / (
        (~np.isnan(rows)).sum(axis=0) + 1
    )
    for j in range(rows.shape[1]):
        if bounds and bounds.is_vague(j):
            levels[:, j] = np.mean(bounds.levels(j), axis=0)
    order = correlation_order(group.correlations, special.ndtri(levels), weights)
    tails = group.tails and replace(group.tails, shapes=tuple(group.tails.shapes[k] for k in order))
    return replace(group, correlations=group.correlations[order], tails=tails)


def _check_settings(draws: int, coupling: str, sampler: str) -> None:
    if not isinstance(draws, int | np.integer) or not FEWEST_DRAWS <= draws <= MOST_DRAWS:
        raise OgiveError(
            f"The draws must be a whole number from {FEWEST_DRAWS} to {MOST_DRAWS:,}; they are "
            f"{draws!r}."
        )
    if not isinstance(coupling, str) or coupling not in COUPLINGS:
        raise OgiveError(
            f"The coupling must be joint, two_stage or independent; it is {coupling!r}."
        )
    if not isinstance(sampler, str) or sampler not in SAMPLERS:
        raise OgiveError(f"The sampler must be vine or ranks; it is {sampler!r}.")


def _check_rows(rows: FloatArray, names: Sequence[str]) -> None:
    estimation.check_rows(rows, names)
    seen: dict[bytes, str] = {}
    for name, column in zip(names, rows.T, strict=True):
        ranks = scipy.stats.rankdata(column, nan_policy="omit")
        # Few rows or few distinct values can fall in the same order by chance.
        if len(np.unique(column)) > 9 or len(column) > 100:
            mirrored = scipy.stats.rankdata(-column, nan_policy="omit")
            if twin := seen.get(ranks.tobytes()) or seen.get(mirrored.tobytes()):
                raise OgiveError(
                    f"“{name}” duplicates “{twin}”: one is a function of the other. Leave one out."
                )
        seen[ranks.tobytes()] = name
