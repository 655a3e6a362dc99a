"""Array types, and the helper that makes an array safe to share between threads."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]


def frozen(values: ArrayLike, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """A read-only copy of `values`."""
    array = np.array(values, dtype=dtype)
    array.flags.writeable = False
    return array


def floats(values: ArrayLike) -> FloatArray:
    """`values` in double precision, uncopied if they already are."""
    return np.asarray(values, dtype=np.float64)
