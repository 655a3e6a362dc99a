"""Tables that play an opinion back to the expert."""

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.truncated import Truncated
from ogive.core.elicitation.curves import Outcome, families_for, with_family
from ogive.core.elicitation.judgements import Points
from ogive.core.elicitation.misses import worst_miss
from ogive.core.elicitation.opinion import Opinion
from ogive.core.readable import readable
from ogive.core.wording import number, percent
from ogive.project.elicitation.curves import is_unfitted, outcome

Table = tuple[list[str], dict[str, list[str]]]


def family_table(opinion: Opinion) -> Table:
    """Headings, and a row for each family that the method offers, empty until it is fitted."""
    pending = [f for f in families_for(opinion.method) if is_unfitted(with_family(opinion, f))]
    outcomes = {
        family: Outcome() if family in pending else outcome(with_family(opinion, family))
        for family in families_for(opinion.method)
    }
    if opinion.method == "three_point" and (first := outcomes["beta"].curve):
        limit = float(number(float(first.ppf(0.95)), 3, first.moments().sd))
        last = f"Over {readable(limit, 6)}"
    else:
        limit, last = None, "Worst miss"
    rows = {}
    for family, label in families_for(opinion.method).items():
        curve, points = outcomes[family].curve, outcomes[family].points
        if curve is None:
            rows[family] = [label, *["…" if family in pending else "–"] * 4]
            continue
        figure = _miss(curve, points) if limit is None else percent(float(curve.sf(limit)), 2)
        if family == "auto" and not curve.discrete:
            label = f"{(curve.curve if isinstance(curve, Truncated) else curve).label}, closest"
        rows[family] = [label, *headline_figures(curve), figure]
    return ["Curve", "Mean", "5%", "95%", last], rows


def _miss(curve: Distribution, points: Points) -> str:
    miss = worst_miss(curve, points)
    if miss.size < 0.05:
        return "none"
    fitted = readable(miss.fitted, 3, abs(miss.fitted - miss.said) * 10)
    return f"{fitted} for {readable(miss.said, 4)}"


def family_tips(headings: list[str]) -> list[str]:
    if "Over" in headings[-1]:
        last = "The chance of exceeding this value"
    else:
        last = "The curve’s value, and the one that was said, where they differ most"
    return ["Select the family to use", "", "", "", last]


def headline_figures(curve: Distribution) -> list[str]:
    """The mean, and the 5% and 95% points."""
    low, high = curve.ppf([0.05, 0.95]).tolist()
    return [readable(x, 3, high - low) for x in (curve.moments().mean, low, high)]
