import numpy as np
import pytest
from members import DISTRIBUTIONS

from ogive import OgiveError


@pytest.mark.parametrize("value", [1e308, 1e50, 1e6, 1e-50, 1e-308, -1e308])
def test_an_extreme_parameter_is_refused_or_has_moments(value):
    for member in DISTRIBUTIONS:
        for declared in (p for p in member.declared() if p.is_number):
            try:
                changed = member.changed(**{declared.name: value})
            except OgiveError:
                continue
            with np.errstate(all="ignore"):
                assert not changed.moments().variance < 0, changed
