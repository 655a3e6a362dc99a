"""A distribution's parameters for another program, which may be curves within curves."""

import math
from typing import Any

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.families.pool import Pool
from ogive.core.distributions.families.truncated import Truncated

Cells = dict[str, float | str]


def as_record(curve: Distribution) -> dict[str, Any]:
    """For JSON, in which a limit that is absent is null."""
    parameters = {name: _in_json(value) for name, value in curve.parameters.items()}
    return {"family": curve.family, "parameters": parameters}


def as_cells(curve: Distribution) -> Cells | None:
    """By headings without a point in them. None for a curve that has lists, as a Bézier has."""
    cells: Cells = {"family": curve.family}
    inner: dict[str, Distribution] = {}
    if isinstance(curve, Categories):
        for place, label in enumerate(curve.labels, 1):
            cells[f"label{place}"] = label
            cells[f"probability{place}"] = curve.probabilities[place - 1]
    elif isinstance(curve, Pool):
        for place, (value, chance) in enumerate(curve.masses.items(), 1):
            cells |= {f"mass{place}_value": value, f"mass{place}_probability": chance}
        for place, (hump, weight) in enumerate(curve.humps, 1):
            cells[f"part{place}_weight"], inner[f"part{place}"] = weight, hump
    elif isinstance(curve, Truncated):
        limits = {"low": curve.low, "high": curve.high}
        cells |= {name: limit for name, limit in limits.items() if math.isfinite(limit)}
        inner["curve"] = curve.curve
    elif all(parameter.is_number for parameter in curve.declared()):
        cells |= curve.parameters
    else:
        return None
    for prefix, part in inner.items():
        if (own := as_cells(part)) is None:
            return None
        cells |= {f"{prefix}_{heading}": value for heading, value in own.items()}
    return cells


def _in_json(value: Any) -> Any:
    if isinstance(value, Distribution):
        return as_record(value)
    if isinstance(value, tuple):
        return [_in_json(item) for item in value]
    return None if isinstance(value, float) and math.isinf(value) else value
