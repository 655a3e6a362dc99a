"""How the output responds: metamodels of a project's finished runs, and calibration by them."""

from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.decision.calibration import calibrate
from ogive.core.decision.metamodel import Metamodel
from ogive.core.decision.records import Questions
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Group, Posterior
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.records import Design
from ogive.core.wording import counted, number, percent
from ogive.project import studies
from ogive.project.figures.layers import Band, Figure, Line, Points, padded
from ogive.project.figures.summaries import (
    bulk_of,
    density_bars,
    density_figure,
    interval_figure,
    ranked_bars,
)
from ogive.project.model import Project, Study
from ogive.project.models import Bound
from ogive.project.views import View, credible, span

KINDS = {
    "gaussian": ("Gaussian", "A smooth surface, with a nugget for the runs’ noise"),
    "linear": ("Linear", "A plane"),
}
_MOST_DRAWS, _GOOD = 1000, 0.8


@dataclass(frozen=True, eq=False)
class Response:
    output: str
    model: Metamodel
    draws: dict[str, FloatArray]
    """Every factor under the posterior, with the decisions at the model's own values."""
    candidates: FloatArray
    """Points that could be simulated next."""
    run_variance: float
    signal: float
    """The part of the points' variance that is not the runs' noise."""

    @property
    def quality(self) -> float:
        """The part of the predictable variance that the Gaussian metamodel predicts."""
        return min(self.model.predicted_share("gaussian") / max(self.signal, 0.05), 1.0)


def exploring_design(project: Project) -> Design | None:
    """The runs across the decisions' ranges, if any has one."""
    questions, decisions = project.questions, Bound.of(project).decisions
    ranges = tuple(each for each in questions.ranges if each[0] in decisions)
    return Design("direct", questions.metamodel_runs, 2, ranges=ranges) if ranges else None


def current_runs(project: Project) -> Study:
    design = exploring_design(project)
    study = project.exploration if design else project.study
    if (
        not study
        or not study.runs.outputs
        or not studies.is_current(study, project)
        or (design and design.ranges != study.design.ranges)
    ):
        raise OgiveError(
            "This needs runs across these ranges."
            if design
            else "This needs a current result. Run the study first."
        )
    return study


def fit_response(
    study: Study, bound: Bound, output: str, progress: Progress = no_progress
) -> Response:
    runs, posterior = study.runs, studies.posterior_behind(study, bound, portion(progress, 0, 0))
    output = output if output in runs.outputs else next(iter(runs.outputs))
    cells, names = Cells.of(runs.scenarios, runs.outputs[output]), list(bound.decisions)
    if len(cells.means) < 10:
        raise OgiveError("There are too few runs yet for a metamodel.")
    model = Metamodel.fit(
        _factors(
            posterior,
            bound,
            runs.picks[cells.scenarios],
            dict(zip(names, runs.decisions[cells.scenarios].T, strict=True)),
        ),
        cells.means,
        progress,
    )
    every = np.arange(min(posterior.draws, _MOST_DRAWS))
    draws = _factors(
        posterior,
        bound,
        np.repeat(every[:, None], len(posterior.factors), axis=1),
        {name: np.full(len(every), value) for name, value in bound.decisions.items()},
    )
    shuffled = dict(
        zip(names, runs.decisions[1:][every[::-1] % (len(runs.decisions) - 1)].T, strict=True)
    )
    signal = 1 - (
        model.gaussian.nugget
        if model.logged or not cells.freedom_within
        else cells.noise / cells.between
    )
    return Response(output, model, draws, model.points(draws | shuffled), cells.within, signal)


def curve_view(response: Response, factor: str, kind: str) -> View:
    model, output = response.model, response.output
    index = model.names.index(factor)
    x, (low, mean, high) = model.curve(index, kind)
    y_range = padded(min(bulk_of(model.y)[0], low.min()), max(bulk_of(model.y)[1], mean.max()))
    curve = Figure(
        "Response, with the rest at their medians",
        factor,
        output,
        (
            Points(model.x[:, index], model.y, "data", "runs", 3),
            Band(x, low, high, 0, "95% band"),
            Line(x, mean),
        ),
        padded(x[0], x[-1]),
        y_range,
        "right",
    )
    active = ranked_bars(
        "Probability of being active",
        "%",
        dict(zip(model.names, (100 * model.linear.active).tolist(), strict=True)),
    )
    text = (
        f"As “{factor}” goes from {span(x[0], x[-1])}, “{output}” goes from "
        f"{span(*sorted((mean[0], mean[-1])))}."
        if mean[-1] >= mean[0]
        else f"As “{factor}” goes from {span(x[0], x[-1])}, “{output}” falls from "
        f"{number(mean[0], 3, mean[0] - mean[-1])} to {number(mean[-1], 3, mean[0] - mean[-1])}."
    )
    # A turn is only worth a mention if it clears the bands at both ends.
    if low.max() > max(high[0], high[-1]):
        text += f" It peaks between, near {number(x[mean.argmax()], 3, x[-1] - x[0])}."
    elif high.min() < min(low[0], low[-1]):
        text += f" It is least between, near {number(x[mean.argmin()], 3, x[-1] - x[0])}."
    return _doubted(View([curve, active], text), response)


def check_view(response: Response) -> View:
    model, ends = response.model, bulk_of(response.model.y)
    diagonal = Line(np.array(ends), np.array(ends), "guide", thin=True)
    figures = [
        Figure(
            f"{KINDS[kind][0]}: each point from the others",
            "Predicted",
            response.output,
            (diagonal, Points(model.left_out(kind), model.y, size=3)),
            ends,
            ends,
        )
        for kind in KINDS
    ]
    shown = np.argsort(-model.linear.active)[:5].tolist()
    rows = [
        [str(rank + 1), *(number(response.candidates[place, i]) for i in shown)]
        for rank, place in enumerate(model.next_points(response.candidates))
    ]
    text = (
        f"Left out in turn, the {counted(len(model.y), 'point')} are predicted to "
        f"{percent(max(model.predicted_share('gaussian'), 0), 2)} of their variance by the "
        f"Gaussian metamodel and {percent(max(model.predicted_share('linear'), 0), 2)} by the "
        f"linear; about {percent(max(1 - response.signal, 0), 2)} is noise."
    )
    return _doubted(
        View(
            figures,
            text,
            [["Next points worth simulating", *(model.names[i] for i in shown)], *rows],
        ),
        response,
    )


def stand_in_view(response: Response) -> View:
    points = response.model.points(response.draws)
    alone, honest = response.model.stand_in(points)
    figure = interval_figure(
        "95% intervals for the mean",
        response.output,
        ["Metamodel taken as exact", "With its own error"],
        [alone, honest],
        ["guide", 0],
    )
    text = (
        f"With the metamodel standing in for the model at {counted(len(points), 'draw')}, the "
        f"true “{response.output}” is 95% sure to lie in {span(honest[0], honest[2])}, its own "
        "error included."
    )
    return _doubted(View([figure], text), response)


def calibration_view(response: Response, factor: str, questions: Questions) -> View:
    if not questions.observed:
        return View(
            [],
            f"Type values of “{response.output}” seen in the real system, each comparable to "
            "one run.",
        )
    found = calibrate(
        response.model,
        response.model.points(response.draws),
        np.array(questions.observed),
        response.run_variance,
        questions.bias,
    )
    uncertain = {name: values for name, values in response.draws.items() if np.ptp(values)} | (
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
        "Calibration",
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
    text, poor = (
        f"Given {counted(len(questions.observed), 'observed output')}, “{factor}” is 95% sure to "
        f"lie in {credible(after[factor])}.",
        found.surprise > 3 or found.effective < 20,
    )
    text += (
        " Few draws agree with these outputs: widen the input’s uncertainty, or allow a bias."
        * poor
    )
    return _doubted(
        View([figure], text, [["Parameter", "95% before", "95% after"], *rows], poor), response
    )


def _factors(
    posterior: Posterior, bound: Bound, picks: IntArray, decisions: dict[str, FloatArray]
) -> dict[str, FloatArray]:
    found: dict[str, FloatArray] = {}
    for place, (name, factor) in enumerate(posterior.factors.items()):
        values = factor.parameters
        if isinstance(factor, Group):
            values = (
                {f"correlation of {pair}": each for pair, each in values.items()}
                if len(values) == factor.features.shape[1]
                else {f"mean correlation of {factor.names[0]}’s group": factor.features[:, 0]}
            )
        if name not in bound.unread:
            found |= {
                key if isinstance(factor, Group) else f"{name}: {key}": each[picks[:, place]]
                for key, each in values.items()
            }
    return decisions | found


def _doubted(view: View, response: Response) -> View:
    if response.quality >= _GOOD:
        return view
    return replace(
        view,
        sentence=f"{view.sentence} The metamodel predicts poorly, so treat this as rough.",
        doubtful=True,
    )
