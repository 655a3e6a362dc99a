"""How to reshape a curve, in words."""

from ogive.core.distributions.base import Distribution
from ogive.core.shaping.anatomy import anatomy
from ogive.core.shaping.humps import humps

DRAWING = "Draw the density on the right in one stroke, from side to side. Its height is up to you."
_KEYS = "Space picks a handle; the arrows nudge it."


def hint(curve: Distribution, has_handles: bool) -> str:
    parts = anatomy(curve)
    if curve.family == "categories":
        how = "Drag any bar sideways; the others keep their proportions."
    elif parts.body.family == "bezier":
        how = "Drag either curve anywhere, or a numbered point. Double-click to add one."
    elif humps(parts.body):
        how = "Drag either curve anywhere, and the nearest hump follows."
    elif has_handles:
        how = "Drag either curve anywhere, or a marker, and the parameters follow."
    else:
        how = "Drag either curve anywhere."
    if parts.masses and not curve.discrete:
        how += " Drag a stem’s head to change its chance, or its jump to move it."
    return f"{how} {_KEYS}" if has_handles else how
