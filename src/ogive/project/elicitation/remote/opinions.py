"""From the numbers in a file to an opinion, and what is wrong with its curve."""

from dataclasses import replace
from typing import get_args

from ogive.core.elicitation.curves import families_for
from ogive.core.elicitation.judgements import (
    level_of,
    part_of,
    quantile_key,
    with_certainties_as_limits,
)
from ogive.core.elicitation.opinion import Method, Opinion
from ogive.core.errors import OgiveError
from ogive.core.wording import listed
from ogive.project.elicitation.meeting import Meeting
from ogive.project.elicitation.remote.entries import Entry

_LIMITS = ("low", "high")
_MOST_CHIPS = 1_000_000


def bare(key: str) -> str:
    """Without the number of its share."""
    return part_of(key)[1]


def opinion_of(entry: Entry, meeting: Meeting, model: Opinion) -> Opinion:
    """By the form's method, or by the one that asks for just the answers that a sheet has.

    The family is the `model`'s, where the two methods choose among the same families.
    """
    answers = _in_meetings_terms(entry, meeting)
    if entry.stamp:
        opinion = _as_asked(entry, entry.stamp.method, answers)
    else:
        answers = with_certainties_as_limits(_with_synonyms_settled(answers))
        opinion = _as_filled(list(dict.fromkeys(map(bare, answers))))
    kept = {key: value for key, value in answers.items() if not key.startswith("chip")}
    if families_for(opinion.method) == families_for(model.method):
        opinion = replace(opinion, family=model.family)
    if opinion.method == "pair" and "width" in opinion.held:
        opinion = replace(opinion, family="johnson_sb")
    parts = meeting.parts if meeting.scale == "shares" else ()
    return replace(opinion, answers=tuple(sorted(kept.items())), scale=meeting.scale, parts=parts)


def _in_meetings_terms(entry: Entry, meeting: Meeting) -> dict[str, float]:
    """Percentages become fractions, and shares are numbered as the meeting has them."""
    parts = [part.casefold() for part in meeting.parts] if meeting.scale == "shares" else []
    if strange := [f"“{part}”" for part in entry.parts if part.casefold() not in parts]:
        raise OgiveError(f"The quantity has no share {listed(strange, 'or')}.")
    answers = {}
    for key, value in entry.answers.items():
        index, _, name = key.rpartition(":")
        if bool(index) != bool(parts) or int(index or -1) >= len(entry.parts):
            raise OgiveError("Each answer about shares needs its share, under the heading “part”.")
        is_fraction = name == "confidence" or meeting.scale in ("probability", "shares")
        if (is_fraction and key in entry.in_percent) or (name == "confidence" and value > 1):
            value /= 100
        if index:
            name = f"{parts.index(entry.parts[int(index)].casefold())}:{name}"
        answers[name] = value
    return answers


def _with_synonyms_settled(answers: dict[str, float]) -> dict[str, float]:
    """Without a confidence, the lowest and highest are limits, and a best guess is the mode."""
    if "confidence" in map(bare, answers):
        return answers
    synonyms = {"lowest": "low", "highest": "high", "best": "mode"}
    settled = {}
    for key, value in answers.items():
        usual = key.removesuffix(bare(key)) + synonyms.get(bare(key), bare(key))
        if usual != key and usual in answers:
            raise OgiveError(f"“{bare(key).capitalize()}” needs a confidence beside it.")
        settled[usual] = value
    return settled


def _as_asked(entry: Entry, asked: str, answers: dict[str, float]) -> Opinion:
    method = next((each for each in get_args(Method) if each == asked), None)
    inner = [key for key in dict.fromkeys(map(bare, entry.keys)) if key not in _LIMITS]
    if method is None or not inner or (method == "pair" and len(inner) != 2):
        raise OgiveError("The form has lost some of its questions. Send a new one.")
    if method == "percentiles":
        return Opinion(method, levels=_levels(inner))
    if method == "pair":
        return Opinion(method, held=(inner[0], inner[1]))
    if method == "roulette":
        chips = [answers.get(f"chip{index}", 0) for index in range(len(inner))]
        if not all(0 <= count <= _MOST_CHIPS and count == int(count) for count in chips):
            raise OgiveError("Chips must be whole numbers, 0 or more.")
        return Opinion(method, chips=tuple(map(int, chips)))
    return Opinion(method)


def _as_filled(keys: list[str]) -> Opinion:
    inner = [key for key in keys if key not in _LIMITS]
    levels = _levels(inner)
    if "confidence" in inner:
        return Opinion("idea")
    if inner == ["mode"]:
        return Opinion("three_point")
    if len(levels) < 2 <= len(inner):
        return Opinion("pair", held=(inner[0], inner[1]))
    for usual in (Opinion("quartiles"), Opinion("tertiles")):
        if set(map(quantile_key, levels)) == set(usual.asked[2:]) or len(levels) < 2:
            return usual
    return Opinion("percentiles", levels=levels)


def _levels(keys: list[str]) -> tuple[float, ...]:
    return tuple(sorted(level for key in keys if (level := level_of(key)) is not None))
