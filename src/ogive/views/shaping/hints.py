"""How to reshape a curve, in words."""

from ogive.core.distributions.base import Distribution

_KEYS = "Space picks the next one; the arrow keys nudge it."


def hint(curve: Distribution, has_handles: bool) -> str:
    if curve.family == "bezier":
        return f"Drag a numbered point to pull the curve, or double-click to add one. {_KEYS}"
    if has_handles:
        return f"Drag a marker sideways and the parameters follow. {_KEYS}"
    return ""
