"""The verdict's terms of art in everyday words. Programs read the originals, so those stay."""

import re

_PLAINER = (
    (r"its CDF is within (\S+) of the data’s", r"its chances are within \1 of the data’s"),
    (r"misses the data’s CDF by", "misses the data’s chances by"),
    (r"\(Anderson-Darling (p [^)]+)\)", r"(test of the tails: \1)"),
)


def in_plain_words(text: str) -> str:
    for term, plain in _PLAINER:
        text = re.sub(term, plain, text)
    return text
