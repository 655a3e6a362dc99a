"""Leemis's nonparametric estimator (equation 23), with its extensions to overlapping
realisations (Arkin and Leemis 2000) and to counts (Leemis 2004), and the plain rate table.
"""

from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.process import Piecewise


def leemis(log: Log) -> Piecewise:
    """Equation (23) within each region that the same realisations cover."""
    edges, watchers = log.regions
    table = rate_table(log, edges)
    if log.spell_counts is not None:
        return table
    arrivals = log.counts(edges).astype(np.int64)
    region = np.repeat(np.arange(len(watchers)), arrivals)
    rank = np.arange(1, len(region) + 1) - np.repeat(np.cumsum(arrivals) - arrivals, arrivals)
    share, places = rank / (arrivals[region] + 1), np.append(0, np.cumsum(arrivals))

    def between(at_edges: FloatArray) -> FloatArray:
        return np.insert(at_edges[region] + share * np.diff(at_edges)[region], places, at_edges)

    assert table.variances is not None
    times = np.insert(log.times, places, edges)
    return replace(
        table, times=times, means=between(table.means), variances=between(table.variances)
    )


def rate_table(log: Log, edges: FloatArray) -> Piecewise:
    """Arrivals over the time watched. A bin that nobody watched takes its neighbours' rate."""
    counts = log.counts(edges)
    exposure = log.exposure(edges)
    widths = np.diff(edges)
    watched, middles = exposure > 0, edges[:-1] + widths / 2
    rates = np.interp(middles, middles[watched], counts[watched] / exposure[watched])
    variances = rates * widths**2 / np.where(watched, exposure, widths)
    return replace(
        Piecewise.from_rates(edges, rates), variances=np.append(0.0, np.cumsum(variances))
    )
