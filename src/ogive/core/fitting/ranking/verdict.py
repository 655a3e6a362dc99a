"""One sentence on what to use and why."""

from collections.abc import Sequence
from typing import NamedTuple

from ogive.core.data.findings import Checks
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.wording import listed, percent

_TOO_CLOSE = 2.0
"""A difference in BIC under 2 is, in Kass and Raftery's scale, barely worth a mention."""
_DECISIVE = 10.0
_FEW = 30
_FLEXIBLE = ("bezier", "empirical", "discrete")
_NEGLIGIBLE_GAP = 0.01
_KOLMOGOROV = 1.63
MOST_TESTED_AT_ONCE = 20_000
"""Past this size a test is slow, and rejects for gaps too small to matter."""


class Verdict(NamedTuple):
    text: str
    doubtful: bool


def standard_leader(candidates: Sequence[Candidate]) -> Candidate | None:
    """The best ranked fit that is not a Bézier, which is the one worth testing unasked."""
    return next((c for c in candidates if c.is_ranked and c.request.family != "bezier"), None)


def counting_alternative(candidates: Sequence[Candidate]) -> Candidate | None:
    """The best fit on the whole numbers, where a continuous one has won but not decisively."""
    counting = next(
        (c for c in candidates if c.is_ranked and c.distribution and c.distribution.discrete), None
    )
    close = (
        counting and counting is not candidates[0] and counting.bic - candidates[0].bic < _DECISIVE
    )
    return counting if close else None


def verdict(candidates: Sequence[Candidate], checks: Checks) -> Verdict:
    """`candidates` are ranked."""
    best = candidates[0]
    if best.distribution is None:
        return Verdict(best.failure, True)
    text, doubtful = _on_the_fits(candidates)
    sentences = [text, *best.notes]
    if counting := counting_alternative(candidates):
        sentences.append(
            f"If these are counts, use the {_name(counting)}, which gives whole numbers."
        )
    if problem := checks.problem("Independence") or checks.problem("Trend"):
        sentences.insert(
            0,
            f"The values are not independent. {problem.text}",
        )
    if zeros := checks.problem("Zeros"):
        sentences.insert(0, zeros.text)
    if best.size < _FEW:
        sentences.append(f"With only {best.size:.0f} values, any ranking is weak.")
    return Verdict(" ".join(sentences), doubtful or bool(problem or zeros))


def _on_the_fits(candidates: Sequence[Candidate]) -> Verdict:
    best, standard = candidates[0], standard_leader(candidates)
    gap = f"its CDF is within {percent(best.ks, 2)} of the data’s"
    rivals = [c for c in candidates[1:] if c.is_ranked and _name(c) != _name(best)]
    if (
        standard
        and standard is not best
        and (_rejected(standard) or standard.bic - best.bic > _DECISIVE)
    ):
        miss = f"the best, the {_name(standard)}, is off by up to {percent(standard.ks, 2)}"
        if standard.ks >= _NEGLIGIBLE_GAP:
            return Verdict(f"No standard family fits: {miss}. Use the Bézier: {gap}.", False)
    if _rejected(best):
        closer = [_name(c) for c in candidates if c.request.family in _FLEXIBLE and c.ks < best.ks]
        cure = "the " + listed(list(dict.fromkeys(closer)) or ["empirical"], "or the")
        opening = "Nothing standard fits well: even the best" if rivals else "This fit"
        return Verdict(
            f"{opening}, the {_name(best)}, is off by up to {percent(best.ks, 2)}{_p(best)}. "
            f"Consider {cure}.",
            True,
        )
    if close := [c for c in rivals if c.bic - best.bic < _TOO_CLOSE]:
        names = listed(list(dict.fromkeys(_name(c) for c in [best, *close])))
        return Verdict(
            f"The data cannot tell the {names} apart. The {_name(best)} ranks first and "
            f"{gap}{_p(best)}; if their tails matter, try each.",
            False,
        )
    if not rivals:
        return Verdict(f"For the {_name(best)}, {gap}{_p(best)}.", False)
    return Verdict(
        f"Use the {_name(best)}: it ranks ahead of the {_name(rivals[0])}, and {gap}{_p(best)}.",
        False,
    )


def plainly_rejected(candidate: Candidate) -> bool:
    """Whether it fails even Kolmogorov's lenient test for known parameters, at 1%."""
    return bool(candidate.ks * candidate.size**0.5 > _KOLMOGOROV)


def is_misfit(gap: float, size: float) -> bool:
    """Whether a gap between CDFs is both beyond chance and large enough to matter."""
    return gap > max(_KOLMOGOROV / size**0.5, 3 * _NEGLIGIBLE_GAP)


def _rejected(candidate: Candidate) -> bool:
    if candidate.ks < _NEGLIGIBLE_GAP:
        return False
    if candidate.assessment:
        return candidate.assessment.p_values["ad"] <= 0.05
    return plainly_rejected(candidate)


def _p(candidate: Candidate) -> str:
    test = candidate.assessment
    return f" (Anderson-Darling {test.p_in_words('ad')})" if test else ""


def _name(candidate: Candidate) -> str:
    label = candidate.distribution.label if candidate.distribution else ""
    return f"shifted {label}" if candidate.request.shift else label
