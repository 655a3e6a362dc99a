"""One expert's answers, as given, whether or not they agree with each other."""

from dataclasses import dataclass, replace
from typing import Literal

from ogive.core.elicitation.judgements import SPREADS, part_of, quantile_key

Method = Literal[
    "quartiles", "tertiles", "percentiles", "roulette", "three_point", "pair", "idea", "moments"
]
Scale = Literal["number", "count", "probability", "shares"]
BY_PERCENTILES = ("quartiles", "tertiles", "percentiles", "idea")
_CENTRES = ("mode", "mean", "0.5")
_LEVELS = {"quartiles": (0.5, 0.25, 0.75), "tertiles": (0.5, 1 / 3, 2 / 3)}


@dataclass(frozen=True)
class Opinion:
    """Answers to questions that the method does not ask are kept, in case it is changed back."""

    method: Method = "quartiles"
    family: str = "auto"
    answers: tuple[tuple[str, float], ...] = ()
    levels: tuple[float, ...] = (0.1, 0.5, 0.9)
    """The probabilities asked about by the methods that let the facilitator choose them."""
    held: tuple[str, str] = ("mode", "0.9")
    """The two judgements that fix a pair's curve, the later touched last."""
    chips: tuple[int, ...] = (0,) * 10
    """In equal bins from the minimum to the maximum."""
    branch: int = 0
    """Which to use, where several curves fit a pair."""
    scale: Scale = "number"
    """Its meeting's, so that an opinion alone decides its curve."""
    parts: tuple[str, ...] = ()
    """Its meeting's names of the shares, likewise."""

    def __post_init__(self) -> None:
        if self.family == "auto" and self.method in ("three_point", "pair"):
            object.__setattr__(self, "family", "beta")  # these are met exactly
        if self.method == "moments":
            object.__setattr__(self, "family", "maximum_entropy")

    @property
    def part_names(self) -> tuple[str, ...]:
        numbers = [part for key, _ in self.answers if (part := part_of(key)[0]) is not None]
        return self.parts or tuple(f"part {i + 1}" for i in range(max([1, *numbers]) + 1))

    def share(self, part: int) -> "Opinion":
        """What is said of one share, as an opinion of a probability."""
        keyed = ((*part_of(key), value) for key, value in self.answers)
        return Opinion(
            self.method if self.method in BY_PERCENTILES else "quartiles",
            answers=tuple((key, value) for number, key, value in keyed if number == part),
            levels=self.levels,
            scale="probability",
        )

    @property
    def asked(self) -> tuple[str, ...]:
        """The keys that the method needs, in the order to ask them.

        Limits come first, since an expert who names a central value first stays too close to it.
        """
        if self.scale == "shares":
            keys = self.share(0).asked[2:]
            return tuple(f"{part}:{key}" for part in range(len(self.part_names)) for key in keys)
        if self.method == "idea":
            return "low", "high", "lowest", "highest", "best", "confidence"
        if self.method == "moments":
            return "low", "high", "mean", "sd"
        if self.method in BY_PERCENTILES:
            levels = _LEVELS.get(self.method) or sorted(
                self.levels, key=lambda p: (p != 0.5, -abs(p - 0.5), p)
            )
            return "low", "high", *map(quantile_key, levels)
        return (
            "low",
            "high",
            *{"roulette": (), "three_point": ("mode",), "pair": self.held}[self.method],
        )

    @property
    def optional(self) -> tuple[str, ...]:
        """Those of the keys asked without which there is still a curve."""
        if self.method == "moments":
            return ("sd",)
        return ("low", "high") if self.method in BY_PERCENTILES else ()

    @property
    def shown(self) -> tuple[str, ...]:
        """The keys that have a field: for a pair, those that follow as well as the two held."""
        if self.method != "pair" or self.scale == "shares":
            return self.asked
        spreads = SPREADS if self.family == "johnson_sb" else SPREADS[:2]
        keys = "low", "high", "mode", "mean", *map(quantile_key, self.levels), *spreads, *self.held
        return tuple(dict.fromkeys(keys))

    @property
    def given(self) -> dict[str, float]:
        """The answers that the method uses."""
        answers = dict(self.answers)
        return {key: answers[key] for key in self.asked if key in answers}

    @property
    def places(self) -> dict[str, float]:
        """The given answers that are values of the quantity, and so lie on its axis."""
        apart = (*SPREADS, "confidence")
        return {key: value for key, value in self.given.items() if part_of(key)[1] not in apart}

    def answered(self, key: str, value: float | None) -> "Opinion":
        """With one answer given, or withdrawn. In a pair, a judgement that is given is held."""
        answers = {name: old for name, old in self.answers if name != key}
        if value is not None:
            answers[key] = value
        changed = replace(self, answers=tuple(sorted(answers.items())))
        is_pair = self.method == "pair" and self.scale != "shares"
        if is_pair and key not in ("low", "high") and value is not None:
            return replace(changed, held=(self.partner(key), key))
        return changed

    def partner(self, key: str) -> str:
        """The held judgement that stays put when `key` moves: the one least like it."""
        if key in self.held:
            return self.held[1 - self.held.index(key)]
        unlike = [name for name in self.held if (name in _CENTRES) != (key in _CENTRES)]
        return (unlike or [name for name in self.held if name not in SPREADS] or self.held)[-1]
