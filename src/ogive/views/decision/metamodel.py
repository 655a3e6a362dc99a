"""What is shown of a metamodel, and of calibration by it."""

from collections.abc import Sequence

import numpy as np

from ogive.core.decision.records import Questions
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.readable import readable
from ogive.core.uncertainty.level import USUAL_LEVEL, level_text
from ogive.core.wording import counted, percent
from ogive.project.decision.metamodel import StudyMetamodel, current_runs, exploring_design
from ogive.project.state import Project, Study
from ogive.views.decision.inverse import calibration_view, inversion_view
from ogive.views.decision.quality import doubted, is_good
from ogive.views.message import Message
from ogive.views.plots.charts import (
    bulk_of,
    interval_figure,
    ranked_bars,
)
from ogive.views.plots.inks import Inks
from ogive.views.plots.layers import Band, Figure, Line, Points, padded
from ogive.views.posterior.ranges import estimate_at
from ogive.views.view import Gist, View, span

KINDS = {
    "gaussian": ("Smooth curve", "A Gaussian process, which allows for the runs’ noise"),
    "linear": ("Straight line", "A linear metamodel"),
}
RUN_ACROSS = "Run across the ranges"
RUN_NEXT = "Run the next points"
_LISTED_POINTS = 5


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
    progress: Progress = no_progress,
    level: float = USUAL_LEVEL,
) -> View:
    if shown == "check":
        return check_view(metamodel)
    if shown == "stand_in":
        return stand_in_view(metamodel, level)
    if shown == "calibration":
        return calibration_view(metamodel, factor, questions, progress, level)
    if shown == "inversion":
        return inversion_view(metamodel, factor, questions, level)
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
    moves = "goes" if mean[-1] >= mean[0] else "falls"
    along, response = span(x[0], x[-1]), span(mean[0], mean[-1])
    text = f"As “{factor}” goes from {along}, “{output}” {moves} from {response}."
    # A turn is only worth a mention if it clears the bands at both ends.
    if low.max() > max(high[0], high[-1]):
        text += f" It peaks between, near {readable(x[mean.argmax()], 3, x[-1] - x[0])}."
    elif high.min() < min(low[0], low[-1]):
        text += f" It is least between, near {readable(x[mean.argmin()], 3, x[-1] - x[0])}."
    gist = Gist(f"{output}: {response}", f"as {factor} goes from {along}")
    return doubted(View([curve, active], text, gist=gist), metamodel)


def _checked_points(metamodel: StudyMetamodel, kind: str) -> list[Points]:
    x, y = metamodel.model.left_out(kind), metamodel.model.y
    if not metamodel.model.chosen:
        return [Points(x, y, size=3)]
    first = len(y) - metamodel.model.chosen
    return [Points(x[:first], y[:first], size=3), Points(x[first:], y[first:], 1, "added", 5)]


def _prospect(metamodel: StudyMetamodel) -> str:
    count = len(metamodel.next.chosen)
    return (
        f"The next {counted(count, 'point')} take {counted(count * metamodel.repeats, 'run')}, and "
        f"should cut the smooth curve’s error by about {metamodel.next.narrowing:.0%}."
    )


def check_view(metamodel: StudyMetamodel) -> View:
    model, ends = metamodel.model, bulk_of(metamodel.model.y)
    diagonal = Line(np.array(ends), np.array(ends), "guide", thin=True)
    figures = [
        Figure(
            f"{KINDS[kind][0]}: each point from the others",
            "Predicted",
            metamodel.output,
            (diagonal, *_checked_points(metamodel, kind)),
            ends,
            ends,
            legend=bool(metamodel.further),
        )
        for kind in KINDS
    ]
    shown = np.argsort(-model.linear.active)[:5].tolist()
    listed = metamodel.candidates[metamodel.next.chosen[:_LISTED_POINTS]]
    headings = ["Next points worth simulating", *(str(i + 1) for i in range(len(listed)))]
    rows = [[model.names[i], *map(readable, listed[:, i].tolist())] for i in shown]
    text = (
        f"Left out in turn, the {counted(len(model.y), 'point')} are predicted to "
        f"{percent(max(model.predicted_share('gaussian'), 0), 2)} of their variance by the "
        f"Gaussian metamodel and {percent(max(model.predicted_share('linear'), 0), 2)} by the "
        f"linear; about {percent(max(1 - metamodel.signal, 0), 2)} is noise. {_prospect(metamodel)}"
    )
    return doubted(
        View(
            figures,
            text,
            [headings, *rows],
            gist=Gist(
                f"{percent(max(model.predicted_share('gaussian'), 0), 2)} predicted",
                "of the output’s variance, by the smooth curve",
            ),
        ),
        metamodel,
    )


def stand_in_view(metamodel: StudyMetamodel, level: float = USUAL_LEVEL) -> View:
    points = metamodel.model.points(metamodel.draws)
    alone, honest = metamodel.model.stand_in(points, level)
    figure = interval_figure(
        f"{level_text(level)} intervals for the mean",
        metamodel.output,
        ["Stand-in taken as exact", "With its own error"],
        [alone, honest],
        ["guide", 0],
    )
    text = (
        f"With the metamodel standing in for the model at {counted(len(points), 'draw')}, the "
        f"true “{metamodel.output}” is {level_text(level)} sure to lie in "
        f"{span(honest[0], honest[2])}, its own error included."
    )
    low, middle, high = honest
    gist = estimate_at(level, f"{metamodel.output}:", low, middle, high, "", is_good(metamodel))
    return doubted(View([figure], text, gist=gist), metamodel)
