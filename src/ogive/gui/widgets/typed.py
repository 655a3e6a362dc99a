"""Typed counts, amounts, probabilities and ranges."""

import re

from ogive.core.errors import OgiveError
from ogive.core.uncertainty.designs import MOST_RUNS
from ogive.core.wording import parse_number, parse_numbers


def parse_count(text: str, least: int = 1, most: int = MOST_RUNS) -> int:
    """A count has no decimals, so "2,000", "2.000" and "2 000" are all two thousand."""
    if re.fullmatch(r"[1-9]\d{0,2}([,.\s]\d{3})+", text.strip()):
        text = re.sub(r"\D", "", text)
    if not least <= (count := parse_number(text)) <= most or count != round(count):
        raise OgiveError(f"That must be a whole number from {least} to {most:,}.")
    return round(count)


def parse_amount(text: str, zero: bool = False) -> float:
    if not 0 <= (value := parse_number(text)) < 1e15 or not (value or zero):
        raise OgiveError(f"That must be {'0 or more' if zero else 'above 0'}, and under 10¹⁵.")
    if 0 < value < 1e-15:
        raise OgiveError("That is too small to work with. Try a smaller unit.")
    return value


def parse_money(text: str, zero: bool = False) -> float:
    """Prices seldom have three decimals, so "1,000" is a thousand, while "1,50" is 1.5."""
    if re.fullmatch(r"[1-9]\d{0,2}([,\s]\d{3})+(\.\d+)?", text.strip()):
        text = re.sub(r"[,\s]", "", text)
    return parse_amount(text, zero)


def parse_probability(text: str) -> float:
    value = parse_number(text.strip().rstrip("%"))
    value /= 100 if value > 1 or "%" in text else 1
    if not 0 < value < 1:
        raise OgiveError("Type a probability between 0 and 1, such as 0.95 or 95%.")
    return value


def parse_range(text: str) -> tuple[float, float]:
    """From "8 12", "8 to 12" or "8-12"."""
    ends = parse_numbers(re.sub(r"to|–|(?<=\d)-|\s-\s", " ", text))
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise OgiveError("Type the low end and then a higher one, such as 8 12.")
    return ends[0], ends[1]
