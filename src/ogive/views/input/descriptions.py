"""Inputs and fits in words and figures, for the window and the command line."""

from ogive.core.data.nature import range_in_words
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.families.pool import Pool
from ogive.core.distributions.families.truncated import Truncated
from ogive.core.readable import readable
from ogive.core.shaping.anatomy import anatomy
from ogive.core.shaping.humps import humps
from ogive.core.wording import counted, percent
from ogive.project.state import Input
from ogive.views.plots.stems import mass_text

_MOST_LISTED = 3
_LONGEST_LABEL = 20
_SHORT_TABLE = 6


def short_name(distribution: Distribution) -> str:
    if distribution.family == "bezier":
        return f"Bézier, {len(distribution.parameters['x'])} points"
    if isinstance(distribution, Categories):
        count = len(distribution.labels)
        return "1 category" if count == 1 else f"{count} categories"
    return distribution.label


def curve_name(item: Input) -> str:
    """As `short_name`, but experts' curves make a pool even where they could pass for a mixture."""
    from ogive.project.elicitation.curves import POOL  # slow to load, and `ogive fit` needs none

    distribution = item.required_distribution()
    if item.meeting and item.meeting.adopted == POOL and isinstance(distribution, Pool):
        return "pool"
    return short_name(distribution)


def parameter_text(distribution: Distribution) -> str:
    """The parameters on one line; lists of them would not fit, so their range stands in."""
    if isinstance(distribution, Categories):
        return _categories_text(distribution)
    if isinstance(distribution, Pool | Truncated):
        return _composed_text(distribution)
    values = distribution.parameters
    if distribution.discrete and 0 < len(values.get("values", ())) <= _SHORT_TABLE:
        return ", ".join(mass_text(x, float(distribution.mass(x))) for x in values["values"])
    low, high = distribution.support
    if any(isinstance(value, tuple) for value in values.values()):
        return f"from {readable(low, spread=high - low)} to {readable(high, spread=high - low)}"
    text = ", ".join(
        f"{p.label} = {readable(values[p.name])}"
        for p in distribution.declared()
        if p.name != "shift" or values[p.name]
    )
    if distribution.family == "lognormal":  # simulators disagree on which pair they want
        moments = distribution.moments()
        text += f"; X has mean = {readable(moments.mean)}, sd = {readable(moments.sd)}"
    return text


def curve_sentence(item: Input) -> str:
    distribution = item.required_distribution()
    if isinstance(distribution, Categories):
        chance, label = _likeliest(distribution)[0]
        return f"The likeliest category is “{label}”, at {percent(chance)}."
    low, middle, high = distribution.ppf([0.05, 0.5, 0.95]).tolist()
    first, median, last = (readable(x, 3, high - low) for x in (low, middle, high))
    unit = f" {item.unit}" if item.unit else ""
    if distribution.has_masses:
        lead = f"The median is {median}{unit}."
        if isinstance(distribution, Pool) and (masses := distribution.masses):
            value = max(masses, key=masses.__getitem__)
            share = percent(float(distribution.mass(value)))
            lead = f"{share} of the values are exactly {readable(value)}{unit}."
        return f"{lead} At least 9 in 10 lie from {first} to {last}{unit}."
    return (
        f"Half of the values are below {median}{unit}, and 9 in 10 lie between {first} and "
        f"{last}{unit}."
    )


def _likeliest(table: Categories) -> list[tuple[float, str]]:
    return sorted(zip(table.probabilities, table.labels, strict=True), key=lambda pair: -pair[0])


def _categories_text(table: Categories) -> str:
    entries = []
    for chance, label in _likeliest(table)[:_MOST_LISTED]:
        short = label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"
        entries.append(f"{percent(chance)} “{short}”")
    if len(table.labels) > _MOST_LISTED:
        entries.append(f"and {len(table.labels) - _MOST_LISTED} more")
    return ", ".join(entries)


def _composed_text(distribution: Pool | Truncated) -> str:
    parts = anatomy(distribution)
    body = parts.body
    text = _pool_text(body) if isinstance(body, Pool) else parameter_text(body)
    if body.family == "lognormal":  # its mean would pass for the whole curve's
        text = text.partition(";")[0]
    if parts.is_cut:
        low, high = parts.rest.support
        text += f"; only {range_in_words(low, high)}"
    if not parts.masses:
        return text
    if not isinstance(body, Pool):
        text = f"{short_name(body)} {text}"
    if body.discrete and list(parts.masses) == [0]:
        return f"{percent(parts.masses[0], 2)} extra zeros; rest: {text}"
    return f"{_masses_text(parts.masses)}; rest: {text}"


def _masses_text(masses: dict[float, float]) -> str:
    """The largest, and the total of any others."""
    ranked = sorted(masses, key=lambda value: -masses[value])
    entries = [mass_text(value, masses[value]) for value in sorted(ranked[:_MOST_LISTED])]
    if others := ranked[_MOST_LISTED:]:
        total = sum(masses[value] for value in others)
        entries.append(f"{percent(total, 2)} at {counted(len(others), 'other value')}")
    return ", ".join(entries)


def _pool_text(pool: Pool) -> str:
    if pool.rest is None:
        return _masses_text(pool.masses)
    if found := humps(pool):
        return " + ".join(
            f"{percent(h.share)} {h.curve.label} "
            f"(mean {readable(h.mean, 3)}, sd {readable(h.sd, 3)})"
            for h in found
        )
    if [part.family for part, _ in pool.parts] == ["empirical", "exponential"]:
        (data, _), (tail, share) = pool.parts
        return (
            f"the data {parameter_text(data)}, then {percent(share, 2)} in a tail that adds "
            f"{readable(tail.parameters['mean'], 3)} on average"
        )
    # Experts mostly share a family, so their curves are told apart by weight and median.
    return " + ".join(
        f"{share:.0%} {short_name(part)} (median {readable(float(part.ppf(0.5)), 3)})"
        for part, share in pool.parts
    )
