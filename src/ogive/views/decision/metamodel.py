"""What is shown of a metamodel, and of calibration by it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ogive.core.decision.calibration import calibrate
from ogive.core.decision.records import Questions
from ogive.core.errors import OgiveError
from ogive.core.readable import readable
from ogive.core.wording import counted, percent
from ogive.project.decision.metamodel import StudyMetamodel, current_runs, exploring_design
from ogive.project.state import Project, Study
from ogive.views.message import Message
from ogive.views.plots.charts import (
    bulk_of,
    density_bars,
    density_figure,
    interval_figure,
    ranked_bars,
)
from ogive.views.plots.inks import Inks
from ogive.views.plots.layers import Band, Figure, Line, Points, padded
from ogive.views.view import Gist, View, credible, estimate, span

KINDS = {
    "gaussian": ("Smooth curve", "A Gaussian process, which allows for the runs’ noise"),
    "linear": ("Straight line", "A linear metamodel"),
}
RUN_ACROSS = "Run across the ranges"
_GOOD = 0.8


def runs_to_fit(project: Project) -> Study | Message:
    """A message if the cure is on this tab. What must be cured on another page is raised."""
    try:
        return current_runs(project)
    except OgiveError as error:
        if exploring_design(project):
            return Message(f"{error} Press “{RUN_ACROSS}”.")
        raise


def metamodel_view(
    metamodel: StudyMetamodel,
    shown: str,
    factor: str,
    kind: str,
    questions: Questions,
    inks: Inks | None = None,
) -> View:
    if shown == "check":
        return check_view(metamodel)
    if shown == "stand_in":
        return stand_in_view(metamodel)
    if shown == "calibration":
        return calibration_view(metamodel, factor, questions)
    return curve_view(metamodel, factor, kind, inks)


def _factor_inks(factors: Sequence[str], inks: Inks) -> Inks:
    """An input's factors are named as in "service time: mean"."""
    owners = {factor: factor.rpartition(": ")[0] for factor in factors}
    return {factor: inks[name] for factor, name in owners.items() if name in inks}


def curve_view(metamodel: StudyMetamodel, factor: str, kind: str, inks: Inks | None = None) -> View:
    model, output = metamodel.model, metamodel.output
    index = model.names.index(factor)
    own = _factor_inks(model.names, inks or {})
    ink = own.get(factor, 0)
    x, (low, mean, high) = model.curve(index, kind)
    y_range = padded(min(bulk_of(model.y)[0], low.min()), max(bulk_of(model.y)[1], mean.max()))
    curve = Figure(
        "With all else at typical values",
        factor,
        output,
        (
            Points(model.x[:, index], model.y, "data", "runs", 3),
            Band(x, low, high, ink, "95% band"),
            Line(x, mean, ink),
        ),
        padded(x[0], x[-1]),
        y_range,
        legend=True,
    )
    active = ranked_bars(
        "Chance that it matters",
        "%",
        dict(zip(model.names, (100 * model.linear.active).tolist(), strict=True)),
        inks=own,
    )
    text = (
        f"As “{factor}” goes from {span(x[0], x[-1])}, “{output}” goes from "
        f"{span(*sorted((mean[0], mean[-1])))}."
        if mean[-1] >= mean[0]
        else f"As “{factor}” goes from {span(x[0], x[-1])}, “{output}” falls from "
        f"{readable(mean[0], 3, mean[0] - mean[-1])} "
        f"to {readable(mean[-1], 3, mean[0] - mean[-1])}."
    )
    # A turn is only worth a mention if it clears the bands at both ends.
    if low.max() > max(high[0], high[-1]):
        text += f" It peaks between, near {readable(x[mean.argmax()], 3, x[-1] - x[0])}."
    elif high.min() < min(low[0], low[-1]):
        text += f" It is least between, near {readable(x[mean.argmin()], 3, x[-1] - x[0])}."
    gist = Gist(
        f"{output}: {readable(mean[0], 3)} to {readable(mean[-1], 3)}",
        f"as {factor} goes from {span(x[0], x[-1])}",
    )
    return _doubted(View([curve, active], text, gist=gist), metamodel)


def check_view(metamodel: StudyMetamodel) -> View:
    model, ends = metamodel.model, bulk_of(metamodel.model.y)
    diagonal = Line(np.array(ends), np.array(ends), "guide", thin=True)
    figures = [
        Figure(
            f"{KINDS[kind][0]}: each point from the others",
            "Predicted",
            metamodel.output,
            (diagonal, Points(model.left_out(kind), model.y, size=3)),
            ends,
            ends,
        )
        for kind in KINDS
    ]
    shown = np.argsort(-model.linear.active)[:5].tolist()
    rows = [
        [str(rank + 1), *(readable(metamodel.candidates[place, i]) for i in shown)]
        for rank, place in enumerate(model.next_points(metamodel.candidates))
    ]
    text = (
        f"Left out in turn, the {counted(len(model.y), 'point')} are predicted to "
        f"{percent(max(model.predicted_share('gaussian'), 0), 2)} of their variance by the "
        f"Gaussian metamodel and {percent(max(model.predicted_share('linear'), 0), 2)} by the "
        f"linear; about {percent(max(1 - metamodel.signal, 0), 2)} is noise."
    )
    return _doubted(
        View(
            figures,
            text,
            [["Next points worth simulating", *(model.names[i] for i in shown)], *rows],
            gist=Gist(
                f"{percent(max(model.predicted_share('gaussian'), 0), 2)} predicted",
                "of the output’s variance, by the smooth curve",
            ),
        ),
        metamodel,
    )


def stand_in_view(metamodel: StudyMetamodel) -> View:
    points = metamodel.model.points(metamodel.draws)
    alone, honest = metamodel.model.stand_in(points)
    figure = interval_figure(
        "95% intervals for the mean",
        metamodel.output,
        ["Stand-in taken as exact", "With its own error"],
        [alone, honest],
        ["guide", 0],
    )
    text = (
        f"With the metamodel standing in for the model at {counted(len(points), 'draw')}, the "
        f"true “{metamodel.output}” is 95% sure to lie in {span(honest[0], honest[2])}, its own "
        "error included."
    )
    low, middle, high = honest
    gist = estimate(f"{metamodel.output}:", low, middle, high, sure=metamodel.quality >= _GOOD)
    return _doubted(View([figure], text, gist=gist), metamodel)


def calibration_view(metamodel: StudyMetamodel, factor: str, questions: Questions) -> View:
    if not questions.observed:
        return View(
            [],
            f"Type values of “{metamodel.output}” seen in the real system, each comparable to "
            "one run.",
        )
    found = calibrate(
        metamodel.model,
        metamodel.model.points(metamodel.draws),
        np.array(questions.observed),
        metamodel.run_variance,
        questions.bias,
    )
    uncertain = {name: values for name, values in metamodel.draws.items() if np.ptp(values)} | (
        {"bias of the model": found.biases} if questions.bias else {}
    )
    if not uncertain:
        raise OgiveError(
            "Every input is treated as known. Make one uncertain on the Posterior page."
        )
    factor = factor if factor in uncertain else next(iter(uncertain))
    after = {
        name: values if values is found.biases else values[found.draws]
        for name, values in uncertain.items()
    }
    x_range = bulk_of(uncertain[factor])
    figure = density_figure(
        "Before and after the real outputs",
        factor,
        [
            density_bars(uncertain[factor], x_range, label="before"),
            density_bars(after[factor], x_range, 0, "after"),
        ],
        x_range,
    )
    rows = [
        [
            name,
            credible(values)
            if values is not found.biases
            else span(-1.96 * questions.bias, 1.96 * questions.bias),
            credible(after[name]),
        ]
        for name, values in uncertain.items()
    ]
    text = (
        f"Given {counted(len(questions.observed), 'observed output')}, “{factor}” is 95% sure to "
        f"lie in {credible(after[factor])}."
    )
    poor = found.surprise > 3 or found.effective < 20
    if poor:
        text += (
            " Few draws agree with these outputs: widen the input’s uncertainty, or allow a bias."
        )
    low, middle, high = np.quantile(after[factor], [0.025, 0.5, 0.975]).tolist()
    gist = estimate(factor, low, middle, high, sure=not poor and metamodel.quality >= _GOOD)
    table = [["Parameter", "95% before", "95% after"], *rows]
    return _doubted(View([figure], text, table, poor, gist), metamodel)


def _doubted(view: View, metamodel: StudyMetamodel) -> View:
    if metamodel.quality >= _GOOD:
        return view
    return replace(
        view,
        sentence=f"{view.sentence} The metamodel predicts poorly, so treat this as rough.",
        doubtful=True,
    )
