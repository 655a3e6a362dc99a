"""Typed counts of runs and draws."""

import re

from ogive.core.errors import OgiveError
from ogive.core.uncertainty.designs import MOST_RUNS
from ogive.core.wording import parse_number


def parse_count(text: str, least: int = 1, most: int = MOST_RUNS) -> int:
    """A count has no decimals, so "2,000", "2.000" and "2 000" are all two thousand."""
    if re.fullmatch(r"[1-9]\d{0,2}([,.\s]\d{3})+", text.strip()):
        text = re.sub(r"\D", "", text)
    if not least <= (count := parse_number(text)) <= most or count != round(count):
        raise OgiveError(f"That must be a whole number from {least} to {most:,}.")
    return round(count)
