"""What is shown of the inputs, once real outputs or experts' percentiles of one have had a say."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.decision.calibration import ENOUGH_DRAWS, Calibration
from ogive.core.decision.inversion import Inversion, Unmet, inverted
from ogive.core.decision.records import Questions
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.uncertainty.level import USUAL_LEVEL, ends_of, level_text
from ogive.core.wording import counted
from ogive.project.decision.metamodel import StudyMetamodel, calibration_of
from ogive.views.decision.quality import doubted, is_good
from ogive.views.plots.charts import bulk_of, density_bars, density_figure
from ogive.views.plots.layers import Figure, Line, Points, padded
from ogive.views.posterior.ranges import estimate_at, range_text, with_median
from ogive.views.view import Gist, View, span

_BIAS = "bias of the model"
_FEWEST_DRAWS, _FEWEST_IN_A_STRETCH = 20, 10
_WIDEN = "widen an input’s uncertainty on the Posterior page"


def calibration_view(
    metamodel: StudyMetamodel,
    factor: str,
    questions: Questions,
    progress: Progress = no_progress,
    level: float = USUAL_LEVEL,
) -> View:
    if not questions.observed:
        return View(
            [],
            f"Type values of “{metamodel.output}” seen in the real system, each comparable to "
            "one run.",
        )
    found = calibration_of(metamodel, questions, progress)
    before, after = metamodel.uncertain, metamodel.uncertain_in(found.points)
    rows = _table(before, after, level)
    if questions.bias:
        before[_BIAS] = after[_BIAS] = found.biases
        prior = span(*(questions.bias * special.ndtri(ends_of(level))).tolist())
        rows.append([_BIAS, prior, range_text(found.biases, level)])
    factor = _shown(factor, before)
    doubt = _calibration_doubt(found)
    text = (
        f"Given {counted(len(questions.observed), 'observed output')}, “{factor}” "
        f"{_claim(after[factor], level, not doubt)}."
    )
    if found.afresh:
        text += (
            f" Only about {found.effective:,.0f} of the draws suited them, so the parameters were "
            "drawn afresh."
        )
    figure = _change("Before and after the real outputs", factor, before[factor], after[factor])
    gist = _gist(factor, after[factor], level, not doubt and is_good(metamodel))
    return doubted(View([figure], text + doubt, rows, bool(doubt), gist), metamodel)


def inversion_view(
    metamodel: StudyMetamodel, factor: str, questions: Questions, level: float = USUAL_LEVEL
) -> View:
    output = metamodel.output
    if not (judged := questions.percentiles_of(output)):
        return View(
            [],
            f"Type the experts’ percentiles of the true mean of “{output}”, not of a single run. "
            "One is enough to begin.",
        )
    before, responses = metamodel.uncertain, metamodel.responses
    factor = _shown(factor, before)
    try:
        found = inverted(responses, judged)
    except Unmet as error:
        text = f"{error} Check the judgements and the model, or {_WIDEN}."
        gist = Gist("These percentiles cannot be met")
        figure = _agreement(output, responses, judged, None)
        return doubted(View([figure], text, doubtful=True, gist=gist), metamodel)
    draws = found.resampled()
    after = {name: values[draws] for name, values in before.items()}
    few = found.effective < ENOUGH_DRAWS or found.thinnest < _FEWEST_IN_A_STRETCH
    left = f"the {counted(len(responses), 'draw')} are worth {found.effective:,.0f}"
    claim = _claim(after[factor], level, not few)
    text = f"Weighted to meet the experts, {left}, and “{factor}” {claim}."
    if few:
        text += f" Too few draws lie where the experts say: check the judgements, or {_WIDEN}."
    figures = [
        _agreement(output, responses, judged, found),
        _change("Before and after the experts", factor, before[factor], after[factor]),
    ]
    rows = _table(before, after, level)
    gist = _gist(factor, after[factor], level, not few and is_good(metamodel))
    return doubted(View(figures, text, rows, few, gist), metamodel)


def _calibration_doubt(found: Calibration) -> str:
    cure = f"{_WIDEN}, or allow a model error"
    if not found.afresh and found.effective < _FEWEST_DRAWS:
        return f" Few draws agree with these outputs: {cure}."
    if found.surprise > 3:
        return f" The inputs as they stand make these outputs very unlikely: {cure}."
    if found.afresh and found.beyond > 0.2:
        return f" That is beyond where the model was run, so the metamodel is guessing: {cure}."
    return ""


def _shown(factor: str, uncertain: Mapping[str, FloatArray]) -> str:
    if not uncertain:
        raise OgiveError(
            "Every input is treated as known. Make one uncertain on the Posterior page."
        )
    return factor if factor in uncertain else next(iter(uncertain))


def _table(
    before: Mapping[str, FloatArray], after: Mapping[str, FloatArray], level: float
) -> list[list[str]]:
    headings = ["Parameter", f"{level_text(level)} before", f"{level_text(level)} after"]
    rows = [
        [name, range_text(before[name], level), range_text(after[name], level)] for name in before
    ]
    return [headings, *rows]


def _claim(values: FloatArray, level: float, sure: bool) -> str:
    verb = f"is {level_text(level)} sure to lie" if sure else "lies roughly"
    return f"{verb} in {range_text(values, level)}"


def _gist(factor: str, values: FloatArray, level: float, sure: bool) -> Gist:
    low, middle, high = np.quantile(values, with_median(level)).tolist()
    return estimate_at(level, factor, low, middle, high, "", sure)


def _change(title: str, factor: str, before: FloatArray, after: FloatArray) -> Figure:
    ends = *bulk_of(before), *np.quantile(after, [0.005, 0.995]).tolist()
    x_range = min(ends), max(ends)
    bars = [density_bars(before, x_range, label="before"), density_bars(after, x_range, 0, "after")]
    return density_figure(title, factor, bars, x_range)


def _agreement(
    output: str, responses: FloatArray, judged: Mapping[float, float], found: Inversion | None
) -> Figure:
    order = np.argsort(responses)
    x, values = responses[order], floats(list(judged.values()))
    lines = [Line(x, 100 * np.arange(1, len(x) + 1) / len(x), "guide", "before")]
    if found:
        lines.append(Line(x, 100 * np.cumsum(found.weights[order]), 0, "after"))
    marks = Points(values, 100 * floats(list(judged)), "text", "experts", 8)
    ends = *bulk_of(responses), *values.tolist()
    return Figure(
        "The output, and what the experts say",
        f"{output} (true mean)",
        "Chance below, %",
        (*lines, marks),
        padded(min(ends), max(ends)),
        (-3, 103),
        legend=True,
    )
