"""Whether the Markov chains have settled."""

from dataclasses import replace

from ogive.core.posterior.chains import GOOD_RHAT, GOOD_SIZE, Diagnosis
from ogive.views.posterior import figures
from ogive.views.view import View

_UNSETTLED = " The chains have not settled, so treat these numbers as rough."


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


def with_diagnosis(view: View, diagnosis: Diagnosis | None) -> View:
    if not diagnosis or diagnosis.good:
        return view
    gist = view.gist._replace(qualifier="rough: the computation has not settled")
    return replace(view, sentence=view.sentence + _UNSETTLED, doubtful=True, gist=gist)
