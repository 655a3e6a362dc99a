"""The questions in plain words, and what a curve implies that the expert did not say."""

from fractions import Fraction

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.elicitation.judgements import level_of, quantile_key
from ogive.core.elicitation.opinion import Opinion
from ogive.core.readable import readable
from ogive.core.wording import percent

METHODS = {
    "quartiles": ("Quarters (quartiles)", "Split the range into four equally likely parts"),
    "tertiles": (
        "Thirds (tertiles)",
        "Split the range into three equally likely parts, which curbs overconfidence",
    ),
    "percentiles": ("Any percentiles", "Ask for the values at probabilities that you choose"),
    "roulette": (
        "Bets with chips (roulette)",
        "Place chips in bins, as bets on where a value will fall",
    ),
    "three_point": ("Three-point estimate", "Minimum, most likely value and maximum"),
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
}
_TAILS = (0.95, 0.05, 0.99, 0.9, 0.1)


def question(key: str, name: str, noun: str) -> str:
    if key in _QUESTIONS:
        return _QUESTIONS[key].format(name=name, noun=noun)
    level = float(key)
    return (
        f"Which value will {name} be {'under' if level < 0.5 else 'over'} in "
        f"{_how_often(min(level, 1 - level), noun)}?"
    )


def implications(curve: Distribution, opinion: Opinion | None, noun: str, unit: str) -> list[str]:
    """Three tail statements and the mean, leaving out any that the expert made."""
    said = set(opinion.asked if opinion else ())
    spread = float(np.ptp(curve.ppf([0.1, 0.9])))

    def value(x: float) -> str:
        return f"{readable(x, 3, spread * 10)} {unit}".strip()

    levels = [level for level in _TAILS if quantile_key(level) not in said][:3]
    lines = [
        f"{_how_often(min(level, 1 - level), noun)} is {'under' if level < 0.5 else 'over'} "
        f"{value(float(curve.ppf(level)))}"
        for level in levels
    ]
    return lines if "mean" in said else [*lines, f"the average is {value(curve.moments().mean)}"]


def next_question(opinion: Opinion) -> str | None:
    """The first that is unanswered. A limit that was passed over is not asked again."""
    given, passed = opinion.given, 0
    if opinion.method in ("quartiles", "tertiles", "percentiles"):
        passed = 2 if any(level_of(key) is not None for key in given) else int("high" in given)
    waiting = [key for key in opinion.asked[passed:] if key not in given]
    if waiting:
        return waiting[0]
    return "chips" if opinion.method == "roulette" else None


def _how_often(chance: float, noun: str) -> str:
    odds = Fraction(chance).limit_denominator(1000)
    if odds.numerator == 1 and abs(odds - chance) < 1e-9:
        return f"1 {noun} in {odds.denominator}"
    return f"{percent(chance)} of {noun}s"
