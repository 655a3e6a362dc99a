"""The way from data to a curve or an arrival process, so that it can be gone again."""

from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.arrivals.checks import simulated_log
from ogive.core.arrivals.dispersion import Dispersion, dispersion
from ogive.core.arrivals.fitting import Form, fit_log, refitter
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.process import ArrivalProcess
from ogive.core.data.masses import are_all_masses, masses_of
from ogive.core.data.sample import Sample
from ogive.core.dependence.arta import ArtaConflict, arta, observed_autocorrelations
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.families.discrete import Discrete
from ogive.core.errors import OgiveError
from ogive.core.fitting.fit import fit_sample
from ogive.core.fitting.ranking.comparison import ranked
from ogive.core.fitting.ranking.search import compare_all
from ogive.core.fitting.request import FitRequest
from ogive.core.posterior.rates import Flow, rate_draws
from ogive.core.posterior.subject import Subject
from ogive.core.progress import Progress
from ogive.core.uncertainty.fresh_data import Recorder


@dataclass(frozen=True, eq=False)
class InputProcedure:
    recorder: Recorder
    request: FitRequest | None = None
    """What the user chose to fit. None leaves that to the recommendation."""
    shift: bool = False
    """Whether the recommendation tries shifted families."""
    measure: str = "spearman"
    """Of the autocorrelations."""

    def data_curve(self, progress: Progress) -> Distribution:
        """The data as a curve. Drawing the values themselves would give ties that look real."""
        sample, subject = self.recorder.sample, self.recorder.subject
        if sample.labels:
            return _categories(sample)
        if (subject.curve.discrete or are_all_masses(sample)) and not sample.censored.any():
            values = sample.values - sample.offset
            return Discrete(tuple(values.tolist()), tuple(sample.weights.tolist()))
        request = FitRequest("empirical", masses=masses_of(sample), tail=True)
        return fit_sample(sample, request, progress).distribution

    def refitted(self, fresh: Subject, progress: Progress) -> Subject:
        sample, request = fresh.sample, self.request
        assert sample
        if sample.labels:
            return replace(fresh, curve=_categories(sample))
        if request:
            return replace(fresh, curve=fit_sample(sample, request, progress).distribution)
        best = ranked(compare_all(sample, self.shift, progress))[0]
        if best.distribution is None:
            raise OgiveError(best.failure)
        return replace(fresh, curve=best.distribution, locks=best.request.fixed)

    def with_series(self, fresh: Subject) -> tuple[Subject, FloatArray]:
        """With as many autocorrelations estimated again, and their base."""
        lags = np.array(fresh.autocorrelations)
        if fresh.rows is not None:
            values = fresh.rows[~np.isnan(fresh.rows)]
            if len(values) <= len(lags) or not np.ptp(values):
                raise OgiveError(f"“{fresh.name}” has too few values for its autocorrelations.")
            lags = observed_autocorrelations(values, self.measure, len(lags))
        try:
            series = arta(fresh.curve, lags.tolist(), self.measure)
        except ArtaConflict as conflict:
            lags = conflict.nearest
            series = arta(fresh.curve, lags.tolist(), self.measure)
        return replace(fresh, autocorrelations=tuple(lags.tolist())), series.base


@dataclass(frozen=True, eq=False)
class ArrivalsProcedure:
    log: Log
    form: Form
    flow: Flow
    edges: FloatArray
    estimates_volume: bool

    def data_process(self) -> ArrivalProcess:
        """Follows the arrivals themselves, with days that vary as much as theirs."""
        volume_cv = self._spread(self.log.untied()).needed_cv
        return replace(fit_log(self.log, Form()), volume_cv=volume_cv, day=self.flow.clock.day)

    def repeated(self, truth: ArrivalProcess, draws: int, rng: np.random.Generator) -> Flow:
        """From a fresh log, watched just as the real one was."""
        log, fitted = simulated_log(truth, self.log, rng), self.flow.process
        spread = self._spread(log) if self.estimates_volume and log.total else None
        process = replace(
            refitter(self.form, fitted)(log),
            volume_cv=spread.needed_cv if spread else fitted.volume_cv,
            day=fitted.day,
        )
        found = rate_draws(log, self.edges, process, draws, rng, spread)
        return replace(self.flow, process=process, draws=found)

    def _spread(self, log: Log) -> Dispersion:
        return dispersion(log, self.flow.clock.day if len(log.realisations) > 1 else np.inf)


def _categories(sample: Sample) -> Categories:
    chances = np.bincount(sample.values.astype(int) - 1, sample.weights, len(sample.labels))
    return Categories(sample.labels, tuple(chances.tolist()))
