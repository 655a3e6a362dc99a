"""What the Posterior page and the report show of an input, a group or an arrival process."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.families.categories import Categories
from ogive.core.errors import OgiveError
from ogive.core.posterior.averaging.choices import MIXTURES, label_of
from ogive.core.posterior.belief import ELICITED
from ogive.core.posterior.chains import GOOD_RHAT, GOOD_SIZE, Diagnosis
from ogive.core.posterior.draws import AveragedDraws, Draws, ParameterDraws
from ogive.core.posterior.elicited import NumberDraws
from ogive.core.posterior.model import GroupPosterior, Posterior
from ogive.core.posterior.nonparametric.weights import WeightDraws
from ogive.core.posterior.opinions import imagined
from ogive.core.posterior.parametric import normal_approximation, parameter_draws, target_for
from ogive.core.posterior.rates import Flow
from ogive.core.posterior.subject import Subject
from ogive.core.progress import Progress
from ogive.core.randomness import stream
from ogive.core.readable import readable
from ogive.core.uncertainty.level import USUAL_LEVEL, ends_of, level_text
from ogive.core.wording import counted, listed, percent
from ogive.project.arrivals.source import Source
from ogive.project.dependence.doubts import expert_conflict
from ogive.project.dependence.recipe import Recipe
from ogive.project.posterior.basis import Basis, posterior_of
from ogive.project.posterior.families import beyond_limits
from ogive.project.state import Arrivals, Group, Input
from ogive.views.plots.charts import MOST_ROWS, bulk_of, interval_figure, ranked_bars
from ogive.views.plots.layers import Line, blank
from ogive.views.posterior import figures
from ogive.views.posterior.ranges import estimate_at, range_text, with_median
from ogive.views.view import Gist, View

_UNSETTLED = " The chains have not settled, so treat these numbers as rough."
_KNOWN = Gist("Treated as known")
_MEMBERS, _MOST_FIGURES, _MOST_BARS = 400, 6, 7
_NO_CHAINS = View(
    [blank("", "No chains were needed")],
    "These draws are independent, so there are no chains to check.",
)


def tab_view(
    basis: Basis,
    thing: Input | Group | Arrivals,
    tab: str,
    pair: tuple[int, int],
    progress: Progress,
    show: Callable[[View], None],
    level: float = USUAL_LEVEL,
) -> View:
    """One tab of the page. `show` is given the chains as they run."""
    posterior = posterior_of(
        basis, progress, lambda _, diagnosis: show(chains_view(diagnosis, running=True))
    )
    if isinstance(thing, Arrivals):
        source = Source.of(basis.project, thing)
        return rates_view(thing.name, posterior.flows[thing.name], source, level)
    if isinstance(thing, Group) and tab == "matrix":
        view = correlation_view(posterior.groups[0], pair, level)
        return _warned(view, expert_conflict(Recipe.of(basis.project, thing)))
    if isinstance(thing, Input) and tab == "curves":
        return curves_view(posterior, basis.subjects[0], thing.axis_label, thing.unit, level)
    draws = posterior.groups[0] if isinstance(thing, Group) else posterior.marginals[thing.name]
    if tab == "chains":
        return chains_view(draws.diagnosis) if draws.diagnosis else _NO_CHAINS
    marginal = next(iter(posterior.marginals.values()))
    if tab == "families" and isinstance(thing, Input) and isinstance(marginal, AveragedDraws):
        subject = basis.subjects[0]
        view = families_view(marginal, beyond_limits(thing, subject))
        return _warned(view, _cautions(posterior, thing.name) or _unweighed_humps(subject))
    return parameters_view(marginal, basis.subjects[0], level)


def known_note(posterior: Posterior) -> str:
    """To follow another sentence."""
    if not posterior.known:
        return ""
    return f" Treated as known: {listed(posterior.known)}."


def curves_view(
    posterior: Posterior, subject: Subject, axis: str, unit: str = "", level: float = USUAL_LEVEL
) -> View:
    name, draws = subject.name, posterior.marginals.get(subject.name)
    if isinstance(draws, NumberDraws):
        return _number_view(name, draws.values, axis, unit, level)
    if isinstance(subject.curve, Categories):
        if not draws:
            return _known_categories_view(name, subject.curve)
        return _categories_view(posterior, subject, draws, level)
    members = [
        posterior.member(name, k) for k in range(min(posterior.draws, _MEMBERS) if draws else 1)
    ]
    fan = figures.fan_figure(
        axis,
        members,
        subject.curve,
        subject.sample,
        subject.opinion if draws and subject.belief.worth else None,
        level,
    )
    if not draws:
        cure = "" if subject.sample else " To make it uncertain, say how sure you are of its mean."
        return View(
            [fan],
            f"“{name}” is treated as known, so it takes no share of the blame.{cure}",
            gist=_KNOWN,
        )
    low, median, high = np.array([member.ppf([0.1, 0.5, 0.9]) for member in members]).T
    means = np.array([member.moments().mean for member in members])
    if isinstance(draws, WeightDraws):
        means = draws.parameters["mean"]
    title, centre = ("mean", means) if np.isfinite(means).all() else ("median", median)
    rows = {
        title.capitalize(): centre,
        "Median": median,
        "10th percentile": low,
        "90th percentile": high,
    }
    text = (
        f"After {_evidence(draws.worth, subject)}, the {title} of “{name}” "
        f"{_claim(posterior, name, level)} {range_text(centre, level)}."
    )
    shown = [fan, replace(figures.parameter_figure(f"Its {title}", centre, level), x_label=axis)]
    if title != "mean":
        text += " Some plausible curves have no finite mean."
    caution = _cautions(posterior, name)
    text = f"{text} {caution}".strip()
    # Open tails skew the mean's draws, whose median then lies well below the data's mean.
    best = {"Mean": float(means.mean())} if isinstance(draws, WeightDraws) else {}
    lowest, middle, highest = np.quantile(centre, with_median(level)).tolist()
    middle, is_sure = best.get("Mean", middle), _is_sure(posterior, name)
    gist = estimate_at(level, title.capitalize(), lowest, middle, highest, unit, is_sure)
    table = _table(rows, level, best)
    return _cautioned(View(shown, text, table, bool(caution), gist), draws.diagnosis)


def _number_view(name: str, values: FloatArray, axis: str, unit: str, level: float) -> View:
    figure = replace(figures.parameter_figure("Its one true value", values, level), x_label=axis)
    text = (
        f"By the experts’ curve, “{name}” is {level_text(level)} sure to lie in "
        f"{range_text(values, level)}. Each run of a study takes one value for all its cases."
    )
    return View(
        [figure], text, _table({"Value": values}, level), gist=_gist("Value", values, level, unit)
    )


def _known_categories_view(name: str, curve: Categories) -> View:
    pairs = sorted(zip(curve.labels, curve.probabilities, strict=True), key=lambda pair: -pair[1])
    chances = {label: 100 * chance for label, chance in pairs[:MOST_ROWS]}
    return View(
        [ranked_bars("The chance of each category", "%", chances)],
        f"The chances of “{name}” are treated as known, so they take no share of the blame.",
        gist=_KNOWN,
    )


def _categories_view(posterior: Posterior, subject: Subject, draws: Draws, level: float) -> View:
    chances = {label: 100 * values for label, values in draws.parameters.items()}
    likeliest = sorted(chances, key=lambda label: -chances[label].mean())
    low, middle, high = np.quantile(
        [chances[label] for label in likeliest[:MOST_ROWS]], with_median(level), axis=1
    ).tolist()
    figure = interval_figure(
        f"{level_text(level)} intervals for each chance",
        "%",
        likeliest[:MOST_ROWS],
        list(zip(low, middle, high, strict=True)),
        [0] * len(low),
    )
    caution = _cautions(posterior, subject.name)
    text = (
        f"After {_evidence(draws.worth, subject)}, the chance of “{likeliest[0]}” "
        f"{_claim(posterior, subject.name, level)} "
        f"{range_text(chances[likeliest[0]], level)}%. {caution}"
    )
    rows = _table({f"{label} (%)": chances[label] for label in likeliest}, level)
    sure = _is_sure(posterior, subject.name)
    gist = _gist(f"{likeliest[0]}:", chances[likeliest[0]], level, "%", sure)
    return View([figure], text.strip(), rows, bool(caution), gist)


def _claim(posterior: Posterior, name: str, level: float) -> str:
    return f"is {level_text(level)} sure to lie in" if _is_sure(posterior, name) else "is roughly"


def _is_sure(posterior: Posterior, name: str) -> bool:
    return not any(each.breaks_promise for each in posterior.cautions if each.name == name)


def _gist(name: str, draws: FloatArray, level: float, unit: str = "", sure: bool = True) -> Gist:
    low, middle, high = np.quantile(draws, with_median(level)).tolist()
    return estimate_at(level, name, low, middle, high, unit, sure)


def _cautions(posterior: Posterior, name: str) -> str:
    return " ".join(each.text for each in posterior.cautions if each.name == name)


def parameters_view(draws: Draws, subject: Subject, level: float = USUAL_LEVEL) -> View:
    of = ""
    if isinstance(draws, AveragedDraws):
        family, draws = next(iter(draws.by_family.items()))
        of = f" of the {label_of(family)}"
    values, labels = draws.parameters, {}
    modes: dict[str, float] = {}
    sds: dict[str, float] = {}
    priors: Mapping[str, FloatArray | Line] = {}
    text = f"How far each figure{of} could be from its estimate (by {draws.method})."
    if isinstance(draws, ParameterDraws):
        curve = draws.target.template
        modes, sds = normal_approximation(draws)
        labels = {p.name: p.label for p in curve.declared()}
        priors = _priors(draws, subject)
        opinion = ""
        if subject.belief.worth:
            opinion = f", with an opinion worth {readable(subject.belief.worth, 3)} observations"
        text = (
            f"The {curve.label}’s parameters, by {draws.method}. The starting point "
            f"(noninformative prior) is {draws.target.prior_in_words}{opinion}."
        )
        if not sds:
            text += " The peak lies at an edge, so there is no normal approximation."
    names = [labels.get(name, name) for name in values]
    shown = [
        figures.parameter_figure(
            label, drawn, level, (modes[name], sds[name]) if sds else None, priors.get(name)
        )
        for label, (name, drawn) in zip(names, values.items(), strict=True)
    ]
    shown = shown[:_MOST_FIGURES]
    if 1 < len(values) < _MOST_FIGURES:
        shown.append(figures.scatter_figure(names, *list(values.values())[:2]))
    table = _table(dict(zip(names, values.values(), strict=True)), level)
    if sds:
        table = [
            [*row, mode]
            for row, mode in zip(
                table,
                ["Most probable (MAP)", *(readable(modes[name], 3, sds[name]) for name in values)],
                strict=True,
            )
        ]
    return _cautioned(View(shown, text, table), draws.diagnosis)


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


def _unweighed_humps(subject: Subject) -> str:
    """The likeliest of plain families can still be a poor one."""
    curve = subject.curve
    has_humps = curve.family == "pool" and not curve.has_masses
    if not has_humps or {"bezier", *MIXTURES} & set(dict(subject.priors)):
        return ""
    return "Its own curve is a mixture, and none of these is. Add one under Choose families."


def chains_view(diagnosis: Diagnosis, running: bool = False) -> View:
    rows = [
        [name, f"{rhat:.3f}", f"{size:,.0f}"]
        for name, rhat, size in zip(
            diagnosis.names, diagnosis.rhat, diagnosis.effective, strict=True
        )
    ]
    if running:
        state = "are running"
    elif diagnosis.good:
        state = "agree"
    else:
        state = "have not settled, so treat the results as rough"
    text = (
        f"The four chains {state}: their disagreement (R-hat) is at most "
        f"{diagnosis.rhat.max():.3f} (wanted: under {GOOD_RHAT}), and they are worth "
        f"{diagnosis.effective.min():,.0f} independent draws (wanted: {GOOD_SIZE})."
    )
    return View(
        figures.trace_figures(diagnosis),
        text,
        [["Quantity", "Disagreement (R-hat)", "Independent draws’ worth"], *rows],
        not (running or diagnosis.good),
    )


def correlation_view(
    group: GroupPosterior, pair: tuple[int, int], level: float = USUAL_LEVEL
) -> View:
    if (drawn := group.correlations) is None:
        text = (
            "These correlations are treated as known: a posterior needs columns that share rows, "
            "and a joint or two-stage coupling."
        )
        if group.surface is not None:
            text = "This pair’s Bézier surface is treated as known. Only its curves are in doubt."
        elif group.worth:
            text = "These correlations are treated as known: tails need values that are exact."
        return View([blank("", "Treated as known")], text)
    (first, second), names = pair, group.names
    low, middle, high = np.quantile(drawn, with_median(level), axis=0)
    cells = [
        [
            name,
            *(
                "" if i == j else f"{middle[i, j]:z.2f} ({low[i, j]:z.2f} to {high[i, j]:z.2f})"
                for j in range(len(names))
            ),
        ]
        for i, name in enumerate(names)
    ]
    title = f"{names[first]} and {names[second]}"
    shown = [
        replace(
            figures.parameter_figure(title, drawn[:, first, second], level),
            x_label="Base correlation",
        ),
    ]
    text = (
        f"After {counted(group.worth, 'row')}, the base correlation of {title} is "
        f"{level_text(level)} sure to lie in {range_text(drawn[:, first, second], level)} "
        f"(by {group.method})."
    )
    if len(names) > 2:
        shown.insert(0, figures.histogram_matrix(names[:8], drawn))
        text += " Click a cell for another pair."
    table = [[f"Median ({level_text(level)})", *names], *cells]
    gist = _gist(f"{title}:", drawn[:, first, second], level)
    return _cautioned(View(shown, text, table, gist=gist), group.diagnosis)


def rates_view(name: str, flow: Flow, source: Source, level: float = USUAL_LEVEL) -> View:
    if not (draws := flow.draws):
        return View(
            [blank("", "Treated as known")],
            f"“{name}” is treated as known: a posterior needs a log, and rates that were not "
            "redrawn by hand.",
        )
    title, totals = next(iter(draws.parameters.items()))
    text = (
        f"The expected arrivals in a cycle of “{name}” are {level_text(level)} sure to lie in "
        f"{range_text(totals, level)}. Each interval’s rate has a gamma posterior."
    )
    shown = [
        figures.rate_figure(source, flow, draws.edges, draws.rates, level),
        figures.parameter_figure(title.capitalize(), totals, level),
    ]
    return View(
        shown,
        text,
        _table({title.capitalize(): totals}, level),
        gist=_gist("", totals, level, "arrivals a cycle"),
    )


def _evidence(worth: float, subject: Subject) -> str:
    """Says so where the count is not simply that of the data."""
    if subject.kind in ELICITED:
        return "hearing the experts"
    count = counted(worth, "observation")
    if not subject.sample:
        return f"an opinion worth {count}"
    notes = []
    if subject.belief.worth:
        notes.append(f"{readable(subject.belief.worth, 3)} of them opinion")
    if subject.blocks is not None:
        notes.append(f"from {subject.blocks.max() + 1:,} days or batches")
    elif subject.dependent:
        notes.append("allowing for autocorrelation")
    return f"{count}’ worth ({', '.join(notes)})" if notes else count


def _priors(draws: ParameterDraws, subject: Subject) -> Mapping[str, FloatArray | Line]:
    """Draws of a proper prior, or else the noninformative one's outline through the median."""
    target = draws.target
    if opinion := imagined(subject.opinion, subject.belief.worth):
        with suppress(OgiveError):
            return parameter_draws(
                target_for(target.template, None, opinion, target.fixed), 4000, stream(0, "prior")
            ).parameters
    centre = target.chart.parameters(np.median(draws.coordinates, axis=0))
    outlines = {}
    for name in target.chart.free:
        low, high = bulk_of(values := draws.values[name])
        x = np.linspace(max(low, values.min()), min(high, values.max()), 60)
        places = [target.chart.encode(centre | {name: value}) for value in x.tolist()]
        heights = np.array(
            [target.log_prior(place) - target.log_stretch(place) for place in places]
        )
        outlines[name] = Line(x, np.exp(heights - heights.max()))
    return outlines


def _table(
    rows: Mapping[str, FloatArray], level: float, best: Mapping[str, float] | None = None
) -> list[list[str]]:
    """An estimate is the median of its draws, unless `best` has another."""
    body = [
        [
            name,
            readable(
                (best or {}).get(name, float(np.median(values))),
                3,
                float(np.subtract(*np.quantile(values, ends_of(level)[::-1]))),
            ),
            range_text(values, level),
        ]
        for name, values in rows.items()
    ]
    heading = f"{level_text(level)} range (credible interval)"
    return [["Quantity", "Best estimate", heading], *body]


def _warned(view: View, warning: str) -> View:
    return replace(view, sentence=f"{view.sentence} {warning}", doubtful=True) if warning else view


def _cautioned(view: View, diagnosis: Diagnosis | None) -> View:
    if not diagnosis or diagnosis.good:
        return view
    gist = view.gist._replace(qualifier="rough: the computation has not settled")
    return replace(view, sentence=view.sentence + _UNSETTLED, doubtful=True, gist=gist)
