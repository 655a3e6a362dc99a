"""What a bootstrap test of a fit found."""

from collections.abc import Mapping
from dataclasses import dataclass

from ogive.core.reprs import summary
from ogive.core.wording import number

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

    def __repr__(self) -> str:
        return summary(self, p_values=self.p_values, resamples=self.resamples)

    def p_in_words(self, test: str) -> str:
        """The least that the resamples can give is only a bound."""
        least = self.p_values[test] * (self.resamples + 1) < 1.5
        return f"p {'≤' if least else '='} {number(self.p_values[test], 2)}"
