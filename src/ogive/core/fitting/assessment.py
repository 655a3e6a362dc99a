"""What a bootstrap test of a fit found."""

from collections.abc import Mapping
from dataclasses import dataclass

TESTS = {
    "ks": "Kolmogorov-Smirnov",
    "ad": "Anderson-Darling",
    "cvm": "Cramér-von Mises",
    "chi2": "chi-square",
}


@dataclass(frozen=True)
class Assessment:
    statistics: Mapping[str, float]
    p_values: Mapping[str, float]
    """How often data drawn from the fit, and fitted again, lay as far from their own fit."""
    resamples: int
    """Those that could be refitted."""
    band_x: tuple[float, ...] = ()
    band_low: tuple[float, ...] = ()
    band_high: tuple[float, ...] = ()
    """Pointwise, 95% of the refitted CDFs lay within this band."""
