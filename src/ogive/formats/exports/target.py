"""What an export target declares, and the rate table that it may be given."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.errors import OgiveError
from ogive.core.time_units import SECONDS_IN
from ogive.formats.exports.choices import Mixer
from ogive.formats.exports.numbers import rows
from ogive.formats.exports.tables import Tabulated

HOURS = {unit: seconds / SECONDS_IN["h"] for unit, seconds in SECONDS_IN.items()}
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
    place: int = 1
    """Among its project's arrival processes."""
    opening: float = 0.0
    """The hour of the day at which the first edge falls."""

    @property
    def totals(self) -> FloatArray:
        return np.append(0.0, np.cumsum(self.rates * np.diff(self.edges)))

    def in_hours(self) -> "Rates":
        if not (unit := time_unit(self.unit)):
            raise OgiveError(
                "This target counts arrivals by the hour. Set the process’s unit to s, min, h or d."
            )
        return replace(
            self, edges=self.edges * HOURS[unit], rates=self.rates / HOURS[unit], unit="h"
        )


def plain_rates(rates: Rates) -> tuple[str, str]:
    return rows(
        rates.edges[:-1], rates.edges[1:], rates.rates
    ), "The columns are start, end and rate, in the process’s own unit."


def closed_inverses(log: str, power: str) -> dict[str, str]:
    """For a target without quantile functions, from its logarithm and its power of two `%s`."""
    above, below = f"(-{log}(1 - {{U}}))", f"(-{log}({{U}}))"
    return {
        "exponential": "{mean:u}*" + above,
        "weibull": "{s:u}*" + power % (above, "(1/{k})"),
        "loglogistic": "{s:u}*" + power % ("(1/(1 - {U}) - 1)", "(1/{k})"),
        "uniform": "{low:u} + {w:u}*{U}",
        "gumbel": "{at:u} - {s:u}*" + log + below,
        "gev": "{at:u} + {ratio:u}*(" + power % (below, "{power}") + " - 1)",
    }


def extreme_values(inverses: Mapping[str, str], uniform: str) -> dict[str, str]:
    """Forms for the two families that few targets have, by inversion."""
    return {family: inverses[family].replace("{U}", uniform) for family in ("gumbel", "gev")}


@dataclass(frozen=True)
class Target:
    forms: Mapping[str, str]
    """By family, a template over its `SYMBOLS`. Any other family goes out as a table."""
    masses: Callable[[Tabulated, str], str]
    pieces: Callable[[Tabulated, str], str]
    """These two also get the unit, as `unit_form` writes it."""
    rates: Callable[[Rates], tuple[str, str]] = plain_rates
    """The text, and how to use it."""
    has_times_of_day: bool = False
    """Whether its rates go by the clock, and not from the cycle's start."""
    unverified: Collection[str] = ()
    """The families, or "masses", "pieces" or "rates", whose syntax no good source confirms."""
    notes: Mapping[str, str] = field(default_factory=dict)
    """By the same keys, or "" for all."""
    needs: Mapping[str, str] = field(default_factory=dict)
    """Notes, each given only if the text contains its key."""
    shifted: str = "{c:u} + {x}"
    mirrored: str = "{c:u} - {x}"
    """Empty where the target has no such arithmetic."""
    least: float = -math.inf
    """The least value that the target can draw."""
    wrapped: str = "{x}"
    unit_form: str = ""
    refuses: Callable[[str, Mapping[str, float]], bool] = lambda family, symbols: False
    """Whether a form is no good for these values, so that a table is needed."""
    longest: float = math.inf
    """The text, before it is wrapped, must have fewer characters."""
    inverses: Mapping[str, str] = field(default_factory=dict)
    """By family, the quantile at the level {U}, which says a cut curve exactly."""
    level: str = ""
    """A uniform from {low} to {high}, which are {w} apart."""
    redrawn: str = ""
    """In Python: {x}, drawn until it lies from {low} to {high}."""
    mixed: Mixer = lambda parts: None
    constant: str = "{x:u}"
    tables_are_terms: bool = True
    """False where a table is pasted into a dialog, and so cannot be part of an expression."""
    labelled: Callable[[Tabulated, Sequence[str]], str | None] = lambda table, labels: None
    """Draws the label of each value in the table, unless the target cannot hold that text."""
