"""The questions in plain words, and what a curve implies that the expert did not say."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.elicitation.judgements import level_of, part_of, quantile_key
from ogive.core.elicitation.opinion import BY_PERCENTILES, Opinion
from ogive.core.readable import readable
from ogive.core.wording import percent

METHODS = {
    "quartiles": ("Quarters (quartiles)", "Split the range into four equally likely parts"),
    "tertiles": (
        "Thirds (tertiles)",
        "Split the range into three equally likely parts, which curbs overconfidence",
    ),
    "percentiles": ("Any percentiles", "Ask for the values at probabilities that you choose"),
    "idea": (
        "Four questions (IDEA)",
        "Lowest, highest, best guess, and how sure the expert is of that range",
    ),
    "roulette": (
        "Bets with chips (roulette)",
        "Place chips in bins, as bets on where a value will fall",
    ),
    "three_point": ("Three-point estimate", "Minimum, most likely value and maximum"),
    "moments": (
        "Range and mean",
        "The limits, the mean and perhaps the standard deviation, for the curve that assumes the "
        "least else (maximum entropy)",
    ),
    "pair": (
        "Two judgements",
        "The limits and any two of mode, mean, percentiles and spread, as in VIBES and VISIFIT",
    ),
}
_QUESTIONS = {
    "low": "What is the least that {name} could plausibly be?",
    "high": "What is the most that {name} could plausibly be?",
    "mode": "Which value of {name} is the most likely?",
    "mean": "What is {name} on average, over very many {noun}s?",
    "sd": "How far is {name} typically from its average (its standard deviation)?",
    "variance": "What is the variance of {name}?",
    "width": "How wide is the range that holds the middle 95% of {noun}s?",
    "0.5": "Which value is {name} as likely to be above as below?",
    "0.25": "Of the {noun}s below the median, which value splits them in half?",
    "0.75": "Of the {noun}s above the median, which value splits them in half?",
    "chips": "Where will {name} fall? Place about 20 chips, more where it is more likely.",
    "lowest": "Realistically, how low could {name} be in one {noun}?",
    "highest": "Realistically, how high could {name} be in one {noun}?",
    "best": "What is your best guess of {name}, with as many {noun}s above it as below?",
    "confidence": "What percentage of {noun}s fall between your lowest and your highest?",
}
_OF_ONE_NUMBER = {
    "mean": "What do you expect {name} to be, weighing each value by its chance?",
    "sd": "How far from that do you expect the truth to be (a standard deviation)?",
    "width": "How wide is the range that you are 95% sure holds {name}?",
    "0.25": "Suppose {name} is below your median. Which value is it then as likely above as below?",
    "0.75": "Suppose {name} is above your median. Which value is it then as likely above as below?",
    "chips": "Where does {name} lie? Place about 20 chips, more where it is more likely.",
    "lowest": "Realistically, how low could {name} be?",
    "highest": "Realistically, how high could {name} be?",
    "best": "What is your best guess of {name}?",
    "confidence": "How sure are you, in percent, that {name} is between your lowest and highest?",
}
_SCALE_HINTS = {
    "count": " (A whole number.)",
    "probability": " (From 0 to 1.)",
    "shares": " (From 0 to 1.)",
}
_TAILS = (0.95, 0.05, 0.99, 0.9, 0.1)


def question(
    key: str,
    name: str,
    noun: str = "case",
    kind: str = "varies",
    scale: str = "number",
    parts: Sequence[str] = (),
) -> str:
    """`kind` is "varies" or "unknown". A share is always one unknown number."""
    part, key = part_of(key)
    if part is not None:
        label = parts[part] if part < len(parts) else f"part {part + 1}"
        name, kind = f"the share of “{label}” in {name}", "unknown"
    wordings = _QUESTIONS | _OF_ONE_NUMBER if kind == "unknown" else _QUESTIONS
    if key in wordings:
        text = wordings[key].format(name=name, noun=noun)
    else:
        level = float(key)
        side, chance = "under" if level < 0.5 else "over", min(level, 1 - level)
        text = f"Which value will {name} be {side} in {_how_often(chance, noun)}?"
        if kind == "unknown":
            text = f"Which value has {name} only a {percent(chance)} chance of being {side}?"
    return text if key in ("confidence", "chips") else text + _SCALE_HINTS.get(scale, "")


def implications(
    curve: Distribution, opinion: Opinion | None, noun: str, unit: str, kind: str = "varies"
) -> list[str]:
    """Three tail statements and the mean, leaving out any that the expert made."""
    said = set(opinion.asked if opinion else ())
    spread = float(np.ptp(curve.ppf([0.1, 0.9])))

    def value(x: float) -> str:
        return f"{readable(x, 3, spread * 10)} {unit}".strip()

    levels = [level for level in _TAILS if quantile_key(level) not in said]
    if curve.discrete:  # nothing is under the least count
        levels = [level for level in levels if level > 0.5 or curve.ppf(level) > curve.support[0]]
    levels, about = levels[:3], "at most " if curve.discrete else ""
    if kind == "unknown":
        return [
            f"there is {about}a {percent(min(level, 1 - level))} chance that it is "
            f"{'under' if level < 0.5 else 'over'} {value(float(curve.ppf(level)))}"
            for level in levels
        ]
    lines = [
        f"{about}{_how_often(min(level, 1 - level), noun)} is "
        f"{'under' if level < 0.5 else 'over'} {value(float(curve.ppf(level)))}"
        for level in levels
    ]
    return lines if "mean" in said else [*lines, f"the average is {value(curve.moments().mean)}"]


def next_question(opinion: Opinion) -> str | None:
    """The first that is unanswered. A limit that was passed over is not asked again."""
    given, passed = opinion.given, 0
    if opinion.scale == "shares":
        return next((key for key in opinion.asked if key not in given), None)
    if opinion.method == "idea" or (
        opinion.scale == "probability" and opinion.method in BY_PERCENTILES
    ):
        passed = 2
    elif opinion.method in BY_PERCENTILES:
        passed = 2 if any(level_of(key) is not None for key in given) else int("high" in given)
    waiting = [key for key in opinion.asked[passed:] if key not in given]
    if opinion.method == "moments":  # its sd has a field, for those who know one
        waiting = [key for key in waiting if key != "sd"]
    if waiting:
        return waiting[0]
    return "chips" if opinion.method == "roulette" else None


def _how_often(chance: float, noun: str) -> str:
    odds = Fraction(chance).limit_denominator(1000)
    if odds.numerator == 1 and abs(odds - chance) < 1e-9:
        return f"1 {noun} in {odds.denominator}"
    return f"{percent(chance)} of {noun}s"
