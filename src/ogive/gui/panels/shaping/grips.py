"""The handles of a curve on each plot, and the curve that moving one gives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.shaping import control_points, markers
from ogive.gui.plots.handles import Handle


@dataclass(frozen=True)
class Grip:
    handle: Handle
    name: str
    moved_to: Callable[[float, float], Distribution]


def grips(curve: Distribution) -> tuple[list[Grip], list[Grip]]:
    """Those on the CDF, and those on the density."""
    if isinstance(curve, Bezier):
        return [
            Grip(
                Handle(x, z, str(index), "square"),
                f"point {index}",
                partial(control_points.moved, curve, index),
            )
            for index, (x, z) in enumerate(zip(curve.x, curve.z, strict=True))
        ], []
    found = markers.markers(curve)
    on_cdf = [_grip(curve, marker, marker.p) for marker in found if marker.kind != "mode"]
    on_pdf = [
        _grip(curve, marker, float(curve.pdf(marker.x)) if marker.kind == "mode" else 0.0)
        for marker in found
        if marker.kind != "quantile"
    ]
    return on_cdf, on_pdf


def _grip(curve: Distribution, marker: markers.Marker, height: float) -> Grip:
    handle = Handle(
        marker.x, height, marker.label, "square" if marker.kind in ("low", "high") else "circle"
    )
    name = f"the {marker.label} point" if marker.kind == "quantile" else f"the {marker.label}"
    return Grip(handle, name, lambda x, _: markers.dragged(curve, marker, x))
