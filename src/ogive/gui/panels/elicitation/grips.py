"""Where each judgement's handle sits."""

import math
from dataclasses import replace
from typing import NamedTuple

from ogive.core.elicitation import idea
from ogive.core.elicitation.judgements import SPREADS, implied, level_of
from ogive.core.elicitation.opinion import Opinion
from ogive.core.wording import percent
from ogive.gui.plots.handles import Handle
from ogive.project.elicitation.curves import outcome

_LABELS = {"low": "min", "high": "max", "0.5": "median", "width": "95% width"}
_LABELS |= {"lowest": "lowest", "best": "best guess", "highest": "highest"}
_HEIGHTS = {"mean": 0.12, "sd": 0.4, "width": 0.22}
"""As shares of the density plot's height."""


class Grip(NamedTuple):
    key: str
    value: float
    handle: Handle

    @property
    def origin(self) -> float:
        """Where on the axis a value of 0 would be: a spread is measured from a centre."""
        return self.handle.x - self.value


def grips(opinion: Opinion, tallest: float) -> tuple[list[Grip], list[Grip]]:
    """Those on the CDF and those on the density. What is held is square; what follows is round."""
    curve, given = outcome(opinion).curve, opinion.given
    on_cdf, on_pdf = [], []
    levels = {"low": 0.0, "high": 1.0} | idea.levels_of(given.get("confidence", 0.8))
    for key in opinion.shown:
        value = given.get(
            key, implied(curve, key) if curve and opinion.method == "pair" else math.nan
        )
        if math.isnan(value) or key in ("variance", "confidence") or (key in SPREADS and not curve):
            continue
        level = levels.get(key, level_of(key))
        label = _LABELS.get(key) or (key if level is None else percent(level))
        x = value
        if curve and key in SPREADS:
            x += implied(curve, "mean" if key == "sd" else "0.025")
        held = key in given or (key == "sd" and "variance" in given)
        place = Handle(x, 0.0, label, "square" if held else "circle")
        if level is not None:
            on_cdf.append(Grip(key, value, replace(place, y=level)))
        if level in (None, 0, 1):
            height = (
                min(float(curve.pdf(value)), tallest)
                if curve and key == "mode"
                else _HEIGHTS.get(key, 0) * tallest
            )
            on_pdf.append(Grip(key, value, replace(place, y=height)))
    return on_cdf, on_pdf
