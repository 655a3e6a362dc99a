"""Numbers for the eye alone. What is typed back or read by a program takes `wording.number`."""

import math
import re

from ogive.core.wording import number

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = {raised: plain for plain, raised in _RAISED.items()}
_GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:,\d{3})+(?![\d]|,\d)")
_PLAIN = re.compile(r"-?[\d,.]+")
_POWER = re.compile(r"(?<=\d)×10(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)")


def readable(value: float, digits: int = 4, spread: float | None = None) -> str:
    """As `number`, but as in "1,308,000", "0.00002" and "2.5×10⁻⁹"."""
    text = number(value, digits, spread)
    if not math.isfinite(value) or text == "0":
        return text
    if not 1e-6 <= abs(value) < 1e12:
        mantissa, _, exponent = text.partition("e")
        return f"{mantissa}×{power_of_ten(int(exponent))}" if exponent else _grouped(text)
    if abs(value) >= 1e5:
        if spread is not None and 0 < spread < abs(value):
            digits += math.floor(math.log10(min(abs(value) / spread, 1e15)))
        text = f"{value:.{min(max(digits, 3), 15)}g}"
    return _grouped(text)


def readable_ends(first: float, second: float) -> tuple[str, str]:
    """With enough digits to tell them apart, and the same decimals, as in "2.080" and "2.213".

    Ends a hundredfold apart keep their own decimals, or the larger would drown in digits.
    """
    ends, spread = (first, second), abs(second - first)
    small, large = sorted(map(abs, ends))
    texts = [readable(end, 3, spread) for end in ends]
    if 0 < small < large / 100 or not all(map(_PLAIN.fullmatch, texts)):
        return texts[0], texts[1]
    needed = [readable(end, 2 if abs(end) < large / 10 else 3, spread) for end in ends]
    decimals = max(len(text.partition(".")[2]) for text in needed)
    if not decimals:
        return needed[0], needed[1]
    return f"{first:z,.{decimals}f}", f"{second:z,.{decimals}f}"


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_RAISED)


def for_programs(text: str) -> str:
    """With its `readable` numbers as a spreadsheet reads them."""
    text = _GROUPED.sub(lambda found: found[0].replace(",", ""), text)
    return _POWER.sub(lambda found: "e" + found[1].translate(_LOWERED), text)


def tidy_cell(value: float) -> str:
    """A recorded number as it was written, unless it has the long tail of a calculation."""
    exact = f"{value + 0.0:.15g}"
    figures = exact.partition("e")[0].replace(".", "").lstrip("-0")
    if len(figures) <= 10 or "." not in exact or not math.isfinite(value):
        return exact
    return f"{value:.2f}" if 100 <= abs(value) < 1e12 else f"{value:.4g}"


def _grouped(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    decimals = max(0, len(mantissa.partition(".")[2]) - int(exponent or 0))
    return f"{float(text):,.{decimals}f}"
