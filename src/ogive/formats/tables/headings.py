"""The words of a column's heading, however they were joined."""

import re


def words_of(heading: str) -> str:
    return spaced(heading).casefold()


def spaced(heading: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)))
