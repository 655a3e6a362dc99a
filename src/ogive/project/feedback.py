"""Tables that play an opinion back to the expert."""

from ogive.core.distributions.base import Distribution
from ogive.core.elicitation.curves import Outcome, families_for, outcome, with_family
from ogive.core.elicitation.opinion import Opinion
from ogive.core.progress import Progress
from ogive.core.wording import number, percent

Table = tuple[list[str], dict[str, list[str]]]


def slow_families(opinion: Opinion) -> tuple[str, ...]:
    """Those not in use that can take a second to fit, as a Bézier does to chips with gaps."""
    offered = "bezier" in families_for(opinion.method) and opinion.family != "bezier"
    return ("bezier",) if offered and outcome(opinion).curve else ()


def family_table(opinion: Opinion, pending: tuple[str, ...] = ()) -> Table:
    """Headings, and a row for each family that the method offers, empty if it is `pending`."""
    outcomes = {
        family: Outcome() if family in pending else outcome(with_family(opinion, family))
        for family in families_for(opinion.method)
    }
    if opinion.method == "three_point" and (first := outcomes["beta"].curve):
        limit = float(number(float(first.ppf(0.95)), 3, first.moments().sd))
        last = f"Over {number(limit, 6)}"
    else:
        limit, last = None, "Worst miss"
    rows = {}
    for family, label in families_for(opinion.method).items():
        curve, points = outcomes[family].curve, outcomes[family].points
        if curve is None:
            rows[family] = [label, *["…" if family in pending else "–"] * 4]
            continue
        miss = max((abs(float(curve.cdf(x)) - p) for x, p in points), default=0.0)
        figure = f"{100 * miss:.1f}%" if limit is None else percent(float(curve.sf(limit)), 2)
        rows[family] = [label, *headline_figures(curve), figure]
    return ["Curve", "Mean", "5%", "95%", last], rows


def full_table(opinion: Opinion, progress: Progress) -> Table:
    progress(0)  # one that was overtaken while it waited ends here
    return family_table(opinion)


def headline_figures(curve: Distribution) -> list[str]:
    """The mean, and the 5% and 95% points."""
    low, high = curve.ppf([0.05, 0.95]).tolist()
    return [number(x, 3, high - low) for x in (curve.moments().mean, low, high)]
