"""How far a group's correlations could be from their estimates."""

from dataclasses import replace

import numpy as np

from ogive.core.posterior.model import GroupPosterior
from ogive.core.uncertainty.level import USUAL_LEVEL, level_text
from ogive.core.wording import counted
from ogive.views.plots.layers import blank
from ogive.views.posterior import figures
from ogive.views.posterior.chains import with_diagnosis
from ogive.views.posterior.ranges import gist_of, range_text, with_median
from ogive.views.view import View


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
    gist = gist_of(f"{title}:", drawn[:, first, second], level)
    return with_diagnosis(View(shown, text, table, gist=gist), group.diagnosis)
