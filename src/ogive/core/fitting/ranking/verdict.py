"""What to use and why, in a few sentences about the curve that is in use."""

from collections.abc import Sequence
from typing import NamedTuple

from ogive.core.data.findings import Checks
from ogive.core.distributions.base import Distribution
from ogive.core.fitting.goodness.distances import KOLMOGOROV, NEGLIGIBLE_GAP
from ogive.core.fitting.ranking.comparison import COUNTING, Candidate
from ogive.core.fitting.ranking.search import DECISIVE
from ogive.core.fitting.scores import Fault
from ogive.core.wording import listed, percent

_TOO_CLOSE = 2.0
"""A difference in BIC under 2 is, in Kass and Raftery's scale, barely worth a mention."""
_FEW = 30
_TABLES = ("empirical", "discrete", "categories")
_TELLING = ("whole", "mass", "mean", "shape", "heavy", "sd", "limits")
"""The kinds of fault, from that which best explains why a family will not do."""
_LARGE_CORRELATION, _LARGE_INFLATION = 0.3, 3.0
"""From here on, dependence changes a queue's wait or the variance of a mean about twofold."""
_LARGE_MEAN_ERROR = 0.2
"""Chance can excuse a mean that is so far off, but a server's load would be as far off too."""
MOST_TESTED_AT_ONCE = 20_000
"""Past this size a test is slow, and rejects for gaps too small to matter."""


class Verdict(NamedTuple):
    text: str
    doubtful: bool
    offer: Candidate | None = None
    """Another curve that the text speaks for."""


class InUse(NamedTuple):
    """An input's curve, with its faults on the input's data."""

    curve: Distribution
    faults: tuple[Fault, ...]


def verdict(
    candidates: Sequence[Candidate], checks: Checks, in_use: InUse | None = None
) -> Verdict:
    """`candidates` are ranked. Without `in_use`, the first of them is in use."""
    best = candidates[0]
    if best.distribution is None:
        return Verdict(best.failure, True)
    if in_use and in_use.curve != best.distribution:
        found = _on_another_curve(candidates, in_use)
    elif faults := (in_use.faults if in_use else best.faults):
        warning = fault_sentence(best.distribution, faults)
        advice = _on_lost_maxima(candidates) or "No curve in the table is known to do better."
        found = Verdict(f"{warning} {advice}", True)
    else:
        found = _on_the_leader(candidates)
    sentences = [found.text]
    if best.size < _FEW:
        sentences.append(f"With only {best.size:.0f} values, any ranking is weak.")
    problem = large_dependence(checks)
    if problem:
        sentences.insert(0, f"The values are not independent. {problem}")
    elif slight := checks.problem("Independence") or checks.problem("Trend"):
        sentences.append(f"{slight.text[:-1]}, too slightly to change most answers.")
    return Verdict(" ".join(sentences), found.doubtful or bool(problem), found.offer)


def fault_sentence(curve: Distribution, faults: Sequence[Fault]) -> str:
    """As in "The normal gives a negative value 7% of the time." It is empty without faults."""
    return f"The {curve.label} {fault_text(faults)}." if faults else ""


def fault_text(faults: Sequence[Fault]) -> str:
    """The three that tell most."""
    worst = sorted(faults, key=lambda fault: _TELLING.index(fault.kind))
    kept = worst[:2] + [fault for fault in worst[2:] if fault.kind == "limits"][:1]
    return listed([fault.text for fault in faults if fault in kept])


def standard_leader(candidates: Sequence[Candidate]) -> Candidate | None:
    """The best ranked fit that is not a Bézier or a table, which is worth testing unasked."""
    return next(
        (c for c in candidates if c.is_ranked and c.request.family not in ("bezier", *_TABLES)),
        None,
    )


def plainly_rejected(candidate: Candidate) -> bool:
    """Whether it fails even Kolmogorov's lenient test for known parameters, at 1%."""
    return bool(candidate.ks * candidate.size**0.5 > KOLMOGOROV)


def _on_another_curve(candidates: Sequence[Candidate], in_use: InUse) -> Verdict:
    best = candidates[0]
    text = fault_sentence(in_use.curve, in_use.faults)
    text = text or f"The {in_use.curve.label} in use has the data’s mean, spread and shape."
    own = next((c for c in candidates if c.distribution == in_use.curve), None)
    notes = own.notes if own and not in_use.faults else ()
    if not best.passes:
        return Verdict(" ".join([text, *notes]), bool(in_use.faults))
    fitted = "fitted " if in_use.curve.label == _name(best) else ""
    advice = f"Ogive recommends the {fitted}{_name(best)}."
    return Verdict(" ".join([text, *notes, advice]), bool(in_use.faults), best)


def _on_the_leader(candidates: Sequence[Candidate]) -> Verdict:
    best = candidates[0]
    rivals = [c for c in candidates[1:] if c.passes and c.is_ranked and _name(c) != _name(best)]
    if _misses_the_mean(best):
        return _on_a_far_mean(best, rivals)
    rejected = _rejected(best)
    if rejected:
        sentences = [
            f"Use the {_name(best)} with care: it keeps the data’s mean and spread, but is off by "
            f"up to {percent(best.ks, 2)}{_p(best)}."
        ]
    else:
        sentences = [f"Use the {_name(best)}: {_merits(best)}."]
    offer, advice = _alternative(candidates, rejected)
    sentences += best.notes
    if not advice:  # one more curve is enough to hear of
        sentences.append(_why_not_plain(candidates))
    close = [c for c in rivals if best.is_ranked and c.bic - best.bic < _TOO_CLOSE]
    if close and not rejected:
        names = listed(list(dict.fromkeys(_name(c) for c in [best, *close[:3]])))
        sentences.append(
            f"The data cannot tell the {names} apart; if their tails matter, try each."
        )
    lost = _on_lost_maxima(candidates)
    return Verdict(
        " ".join(filter(None, [*sentences, lost, advice])), rejected or bool(lost), offer
    )


def _misses_the_mean(fit: Candidate) -> bool:
    """Only for values that are never negative, whose mean is then a measure of their size."""
    is_a_size = bool(fit.distribution and fit.distribution.support[0] >= 0)
    return is_a_size and abs(fit.mean_error) > _LARGE_MEAN_ERROR


def _on_a_far_mean(best: Candidate, rivals: Sequence[Candidate]) -> Verdict:
    side = "below" if best.mean_error < 0 else "above"
    text = (
        f"Use the {_name(best)} with care: its mean is {percent(abs(best.mean_error), 2)} {side} "
        "the data’s. That is within chance, since a few values decide the mean."
    )
    text = " ".join([text, *best.notes])
    nearer = [c for c in rivals if abs(c.mean_error) < _LARGE_MEAN_ERROR / 4]
    if not nearer:
        return Verdict(text, True)
    return Verdict(f"{text} The {_name(nearer[0])} keeps it; try both.", True, nearer[0])


def _merits(best: Candidate) -> str:
    if best.request.family in _TABLES[1:]:
        if best.estimated == 0:
            return "every value is the same"
        noun = "value" if best.request.family == "discrete" else "category"
        return f"it gives each {noun} as often as the data do"
    gap = f"its CDF is within {percent(best.ks, 2)} of the data’s{_p(best)}"
    if abs(best.mean_error) < 5e-4:
        return f"it has the data’s mean, and {gap}"
    if abs(best.mean_error) < 1:
        return f"{gap}, and its mean within {percent(abs(best.mean_error), 2)}"
    return gap


def _why_not_plain(candidates: Sequence[Candidate]) -> str:
    """What is wrong with the best standard family, where something else leads by far."""
    best = candidates[0]
    standard = [
        c
        for c in candidates
        if c.is_ranked and c.request.is_plain and c.request.family not in ("bezier", *_TABLES)
    ]
    if _is_discrete(best):
        standard = list(filter(_is_discrete, standard))
    if best in standard or not standard:
        return ""
    plain = standard[0]
    if plain.faults:
        worst = min(plain.faults, key=lambda fault: _TELLING.index(fault.kind))
        return f"No standard family fits: the best, the {_name(plain)}, {worst.text}."
    if plain.ks >= NEGLIGIBLE_GAP and plain.bic - best.bic > DECISIVE:
        return (
            f"The best standard family, the {_name(plain)}, is off by up to {percent(plain.ks, 2)}."
        )
    return ""


def _on_lost_maxima(candidates: Sequence[Candidate]) -> str:
    lost = sum("has no maximum: every unit" in c.failure for c in candidates)
    if not lost:
        return ""
    return (
        "Only one value was observed, so for families with a shape the likelihood has no maximum: "
        "the data say next to nothing of the spread."
    )


def _alternative(candidates: Sequence[Candidate], rejected: bool) -> tuple[Candidate | None, str]:
    best = candidates[0]
    ahead = [
        c
        for c in candidates
        if c.is_ranked
        and [fault.kind for fault in c.faults] == ["heavy"]
        and (not best.is_ranked or c.bic < best.bic - _TOO_CLOSE)
    ]
    if ahead:
        heavy = ahead[0]
        return heavy, (
            f"The {_name(heavy)} has a heavier tail and fits better, but {heavy.faults[0].text}. "
            "Try it if values far beyond those seen can occur."
        )
    for other in candidates[1:]:
        counts = other.passes and other.is_ranked and other.request.family in COUNTING
        if counts and not _is_discrete(best) and other.bic - best.bic < DECISIVE:
            return other, f"If these are counts, use the {_name(other)}, which gives whole numbers."
    closer = [c for c in candidates if c.passes and c.is_ranked and c.ks < 0.7 * best.ks]
    if rejected and closer:
        return closer[0], f"The {_name(closer[0])} is closer."
    return None, ""


def large_dependence(checks: Checks) -> str:
    """What the checks say of dependence or a trend that could change a simulation's answer."""
    lags = checks.autocorrelations[:10]
    if lags and (found := checks.problem("Independence")):
        inflation = 1 + 2 * sum(lag for lag in lags if abs(lag) > checks.noise)
        if max(map(abs, lags)) >= _LARGE_CORRELATION or inflation >= _LARGE_INFLATION:
            return found.text
    if (found := checks.problem("Trend")) and abs(checks.trend) >= _LARGE_CORRELATION:
        return found.text
    return ""


def _rejected(candidate: Candidate) -> bool:
    if candidate.ks < 3 * NEGLIGIBLE_GAP:  # among thousands of values, a test rejects any curve
        return False
    if candidate.assessment:
        return candidate.assessment.p_values["ad"] <= 0.05
    return plainly_rejected(candidate) and candidate.request.family not in _TABLES


def _is_discrete(candidate: Candidate) -> bool:
    return bool(candidate.distribution and candidate.distribution.discrete)


def _p(candidate: Candidate) -> str:
    test = candidate.assessment
    return f" (Anderson-Darling {test.p_in_words('ad')})" if test else ""


def _name(candidate: Candidate) -> str:
    label = candidate.distribution.label if candidate.distribution else ""
    return f"shifted {label}" if candidate.request.shift else label
