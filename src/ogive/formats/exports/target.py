"""What an export target declares, and the rate table that it may be given."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.errors import OgiveError
from ogive.formats.exports.numbers import rows
from ogive.formats.exports.tables import Tabulated

HOURS = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0, "d": 24.0}
_SPELLINGS = {
    "sec": "s",
    "seconds": "s",
    "minutes": "min",
    "hours": "h",
    "hr": "h",
    "days": "d",
    "day": "d",
}


def time_unit(unit: str) -> str:
    """One of `HOURS`, or empty if it is not a unit of time."""
    unit = _SPELLINGS.get(unit.strip().lower(), unit.strip().lower())
    return unit if unit in HOURS else ""


@dataclass(frozen=True, eq=False)
class Rates:
    """Constant between edges that run from 0 to the cycle's end, closed periods included."""

    edges: FloatArray
    rates: FloatArray
    unit: str

    @property
    def totals(self) -> FloatArray:
        return np.append(0.0, np.cumsum(self.rates * np.diff(self.edges)))

    def in_hours(self) -> "Rates":
        if not (unit := time_unit(self.unit)):
            raise OgiveError(
                "This target counts arrivals by the hour. Set the process’s unit to s, min, h or d."
            )
        return Rates(self.edges * HOURS[unit], self.rates / HOURS[unit], "h")


def plain_rates(rates: Rates) -> tuple[str, str]:
    return rows(
        rates.edges[:-1], rates.edges[1:], rates.rates
    ), "The columns are start, end and rate, in the process’s own unit."


@dataclass(frozen=True)
class Target:
    forms: Mapping[str, str]
    """By family, a template over its `SYMBOLS`. Any other family goes out as a table."""
    masses: Callable[[Tabulated, str], str]
    pieces: Callable[[Tabulated, str], str]
    """These two also get the unit, as `unit_form` writes it."""
    rates: Callable[[Rates], tuple[str, str]] = plain_rates
    """The text, and how to use it."""
    unverified: Collection[str] = ()
    """The families, or "masses", "pieces" or "rates", whose syntax no good source confirms."""
    notes: Mapping[str, str] = field(default_factory=dict)
    """By the same keys, or "" for all."""
    shifted: str = "{c:u} + {x}"
    mirrored: str = "{c:u} - {x}"
    """Empty where the target has no such arithmetic."""
    least: float = -math.inf
    """The least value that the target can draw."""
    wrapped: str = "{x}"
    unit_form: str = ""
    refuses: Callable[[str, Mapping[str, float]], bool] = lambda family, symbols: False
    """Whether a form is no good for these values, so that a table is needed."""
