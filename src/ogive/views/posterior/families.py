"""How likely each of an input's families is."""

from collections.abc import Sequence

from ogive.core.posterior.averaging.choices import MIXTURES, label_of
from ogive.core.posterior.draws import AveragedDraws
from ogive.core.posterior.subject import Subject
from ogive.core.readable import readable
from ogive.core.wording import listed, percent
from ogive.views.plots.charts import ranked_bars
from ogive.views.view import Gist, View

_MOST_BARS = 7


def families_view(draws: AveragedDraws, beyond: Sequence[str] = ()) -> View:
    """`beyond` are the families that pass the input’s limits."""
    chances = {label_of(name): chance for name, chance in draws.probabilities.items()}
    best, chance = next(iter(chances.items()))
    text = (
        f"Among these families the {best} is the likeliest, at {percent(chance, 2)}. Each draw "
        "picks its family by these odds."
    )
    bars = ranked_bars(
        "How likely each family is",
        "%",
        {name: 100 * chance for name, chance in list(chances.items())[:_MOST_BARS]},
    )
    total = sum(draws.priors[name] for name in draws.probabilities)
    rows = [
        [label_of(name), readable(after, 3), readable(draws.priors[name] / total, 3)]
        for name, after in draws.probabilities.items()
    ]
    if left_out := [label_of(name) for name in draws.left_out]:
        rows += [[name, "left out", ""] for name in left_out]
        text += f" These data cannot weigh the {listed(left_out)}."
    if unticked := [label_of(name) for name in beyond if name not in draws.priors]:
        rows += [[name, "left out", ""] for name in unticked]
        text += f" Left out for giving impossible values: the {listed(unticked)}."
    if drawn := [label_of(name) for name in beyond if name in draws.by_family]:
        text += f" The {listed(drawn)} can give impossible values: see Choose families."
    return View(
        [bars],
        text,
        [["Family", "Probability", "Before the data"], *rows],
        doubtful=bool(drawn),
        gist=Gist(f"{best}: {percent(chance, 2)}", "the likeliest of these families"),
    )


def unweighed_humps(subject: Subject) -> str:
    """The likeliest of plain families can still be a poor one."""
    curve = subject.curve
    has_humps = curve.family == "pool" and not curve.has_masses
    if not has_humps or {"bezier", *MIXTURES} & set(dict(subject.priors)):
        return ""
    return "Its own curve is a mixture, and none of these is. Add one under Choose families."
