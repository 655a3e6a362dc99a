"""How to reshape a curve, in words."""

from ogive.core.distributions.base import Distribution
from ogive.core.shaping.anatomy import anatomy
from ogive.core.shaping.humps import humps

_KEYS = "Space picks the next one; the arrow keys nudge it."


def hint(curve: Distribution, has_handles: bool) -> str:
    if not has_handles:
        return ""
    parts = anatomy(curve)
    if curve.family == "categories":
        how = "Drag the end of a bar; the others keep their proportions."
    elif parts.body.family == "bezier":
        how = "Drag a numbered point to pull the curve, or double-click to add one."
    elif humps(parts.body):
        how = "Drag a hump’s mean or spread sideways, or its share up and down."
    elif parts.masses and curve.discrete:
        how = "Drag the top of a mass up or down."
    else:
        how = "Drag a marker sideways and the parameters follow."
    if parts.masses and not curve.discrete:
        how += " Drag a stem’s head to change its chance, or its jump to move it."
    return f"{how} {_KEYS}"
