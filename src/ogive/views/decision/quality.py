"""Saying so when a metamodel is not good enough to rest an answer on."""

from dataclasses import replace

from ogive.project.decision.metamodel import StudyMetamodel
from ogive.views.view import View

_GOOD = 0.8


def is_good(metamodel: StudyMetamodel) -> bool:
    return metamodel.quality >= _GOOD


def doubted(view: View, metamodel: StudyMetamodel) -> View:
    if is_good(metamodel):
        return view
    return replace(
        view,
        sentence=f"{view.sentence} The metamodel predicts poorly, so treat this as rough.",
        doubtful=True,
    )
