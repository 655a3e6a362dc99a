"""What a heading in a sheet of judgements means."""

import re
import unicodedata

from ogive.core.elicitation.judgements import quantile_key

CONTEXT = ("name", "quantity", "round", "unit", "part")
"""These say whose a judgement is, and what it is about."""
NOT_JUDGEMENTS = (*CONTEXT, "question", "answer", "rationale", "weight", "unused")
_HEADINGS = {
    "name": "expert experts expertname name who assessor",
    "quantity": "quantity variable item input parameter",
    "round": "round",
    "unit": "unit units",
    "part": "part share category",
    "question": "question judgement judgment percentile quantile statistic level",
    "answer": "answer value",
    "rationale": "rationale reason reasons note notes comment comments remark remarks",
    "weight": "weight",
    "unused": "truth truevalue actual realisation realization total definition evidence",
    "low": "min minimum low lower lowerlimit",
    "high": "max maximum high upper upperlimit",
    "lowest": "lowest lowestplausible",
    "highest": "highest highestplausible",
    "best": "best bestguess bestestimate",
    "confidence": "confidence",
    "mode": "mode mostlikely likely mostlikelyvalue",
    "mean": "mean average",
    "sd": "sd standarddeviation stdev",
    "variance": "variance",
    "width": "width",
    "0.25": "q1 lowerquartile",
    "0.5": "median q2",
    "0.75": "q3 upperquartile",
    quantile_key(1 / 3): "t1 lowertertile",
    quantile_key(2 / 3): "t2 uppertertile",
}
_KEYS = {word: key for key, words in _HEADINGS.items() for word in words.split()}
_LEVEL = re.compile(r"([pq])?(\d*\.?\d+)(%|%point|(?:th|st|nd|rd)(?:percentile)?)?")
_USUAL_LEVELS = {"0.025", "0.05", "0.1", "0.25", "0.5", "0.75", "0.9", "0.95", "0.975"}


def meaning(heading: str) -> str | None:
    word = _word(heading)
    if key := _KEYS.get(word.rstrip(".:*")):
        return key
    if not (match := _LEVEL.fullmatch(word)):
        return None
    level = float(match[2])
    if match[3] or level > 1 or (match[1] and "." not in word):
        level /= 100
    return quantile_key(level) if level <= 1 else None


def likeness(heading: str) -> float:
    """How surely it names a judgement. "25" may be an answer, and "P3" a participant."""
    key, word = meaning(heading), _word(heading)
    if key is None or key in NOT_JUDGEMENTS:
        return 0
    match = _LEVEL.fullmatch(word)
    if word in _KEYS or not match or match[3]:
        return 1
    if key not in _USUAL_LEVELS:
        return 0.05
    return 1 if match[1] else 0.4


def _word(heading: str) -> str:
    plain = unicodedata.normalize("NFKC", heading).casefold()
    return re.sub(r"\(.*?\)|\[.*?\]|[\s_-]", "", plain).replace(",", ".")
