"""Plain and log axes. Figures hold plain values on either, and only painters take logs."""

import math
from typing import overload

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.views.plots.layers import Range, padded

_LEAST, _DECADE = 1e-300, math.log(10)


@overload
def position(x: float, log: bool) -> float: ...
@overload
def position(x: FloatArray, log: bool) -> FloatArray: ...
def position(x: float | FloatArray, log: bool) -> float | FloatArray:
    """How far along the axis a value lies. What is not positive is far off a log axis's left."""
    return np.log10(np.maximum(x, _LEAST)) if log else x


def value_at(place: float, log: bool) -> float:
    """The inverse of `position`."""
    return math.pow(10, min(max(place, -300), 300)) if log else place


def positions(ends: Range, log: bool) -> Range:
    return float(position(ends[0], log)), float(position(ends[1], log))


def padded_on(low: float, high: float, log: bool, share: float = 0.04) -> Range:
    """With margins that look equal."""
    start, stop = padded(*positions((low, high), log), share)
    return value_at(start, log), value_at(stop, log)


def evenly(ends: Range, count: int, log: bool) -> FloatArray:
    """Values that look evenly spaced."""
    places = np.linspace(*positions(ends, log), count)
    return 10**places if log else places


@overload
def plotted_height(x: float, density: float, log: bool) -> float: ...
@overload
def plotted_height(x: FloatArray, density: FloatArray, log: bool) -> FloatArray: ...
def plotted_height(
    x: float | FloatArray, density: float | FloatArray, log: bool
) -> float | FloatArray:
    """A log axis shows the density per decade, so that area still reads as chance."""
    return density * np.maximum(x, _LEAST) * _DECADE if log else density


def plain_density(x: float, height: float, log: bool) -> float:
    """The inverse of `plotted_height`."""
    return height / (max(x, _LEAST) * _DECADE) if log else height
