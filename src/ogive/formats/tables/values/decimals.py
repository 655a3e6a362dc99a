"""Plain decimals such as -12.5, many at once and rounded exactly as `float` rounds them.

Past 15 digits `float` takes to long arithmetic, and programs commonly write 17. So the digits are
read as an integer, and divided by a power of ten in twice the precision.
"""

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray

_MOST_DIGITS = 18  # that always fit in 63 bits
_POWERS = np.array([float(10**places) for places in range(_MOST_DIGITS + 1)])
_ONLY_DIGITS = bytes(code if code in b"0123456789\n" else ord("?") for code in range(256))
_MARGIN = 2.0**-40


def plain_decimals(chunk: str) -> FloatArray | None:
    """The number on each line, with NaN for an empty one. None if a line holds anything else."""
    text = f"{chunk}\n".encode("ascii", "replace")
    bare = text.translate(_ONLY_DIGITS, b".-")
    if b"?" in bare:
        return None
    codes = np.frombuffer(text, np.uint8)
    ends = np.flatnonzero(codes == ord("\n"))
    points = np.flatnonzero(codes == ord("."))
    starts = np.concatenate(([0], ends[:-1] + 1))
    # Nearly always each line has its point, and no search is needed.
    pointed = np.arange(len(ends))
    if len(points) != len(ends) or (points < starts).any() or (points > ends).any():
        pointed = np.searchsorted(ends, points)
    negative, filled = codes[starts] == ord("-"), ends > starts
    digits, places = ends - starts - negative, np.zeros(len(ends), np.int64)
    digits[pointed] -= 1
    places[pointed] = ends[pointed] - points - 1
    has_two_points = (pointed[1:] == pointed[:-1]).any()
    has_inner_sign = len(text) - len(bare) > len(points) + np.count_nonzero(negative)
    if has_two_points or has_inner_sign or (filled & (digits == 0)).any() or not filled.any():
        return None

    whole, too_long = np.zeros(len(ends), np.int64), digits > _MOST_DIGITS
    whole[filled] = np.fromstring(bare, np.int64, sep="\n")
    whole[too_long] = places[too_long] = 0
    values, unsure = _quotients(whole, _POWERS[places])
    values[negative] *= -1
    values[~filled] = np.nan
    for line in np.flatnonzero(unsure | too_long).tolist():
        values[line] = float(text[starts[line] : ends[line]])
    return values


def _quotients(whole: IntArray, powers: FloatArray) -> tuple[FloatArray, BoolArray]:
    """The rounded quotients, and which lie too near the middle of two floats to be trusted."""
    high = whole.astype(np.float64)
    rough = high / powers
    if whole.max() <= 2**53:  # one division of exact numbers is correctly rounded
        return rough, np.zeros(len(whole), bool)
    # Dekker's product, whose every term is exact, gives what the division left over.
    (a, b), (c, d), product = _halves(rough), _halves(powers), rough * powers
    remainder = (high - product) - (a * c - product + a * d + b * c + b * d)
    correction = (remainder + (whole - high.astype(np.int64))) / powers
    values = rough + correction * (1 - _MARGIN)
    return values, values != rough + correction * (1 + _MARGIN)


def _halves(values: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Two terms of 26 bits each."""
    scaled = values * (2**27 + 1)
    high = scaled - (scaled - values)
    return high, values - high
