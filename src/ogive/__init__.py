"""Ogive: simulation input modeling.

The names in ``__all__`` are the public API. They load on first use, so that the window can
appear before scipy is imported.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from ogive.core.arrivals.fitting import fit_arrivals
    from ogive.core.decision.selection import select_best
    from ogive.core.dependence.bezier.pair import bezier_pair
    from ogive.core.dependence.norta import norta
    from ogive.core.distributions.registry import distribution
    from ogive.core.elicitation.elicit import elicit
    from ogive.core.elicitation.scoring import score_experts
    from ogive.core.errors import OgiveError
    from ogive.core.fitting.fit import fit
    from ogive.core.fitting.goodness.bootstrap import goodness_of_fit
    from ogive.core.fitting.moment_matching import match_moments
    from ogive.core.fitting.ranking.fit_all import fit_all
    from ogive.core.posterior.posterior import posterior
    from ogive.core.uncertainty.anova import nested_variance
    from ogive.core.uncertainty.propagate import propagate
    from ogive.formats.exports.export import export
    from ogive.formats.tables.read import read_table
    from ogive.project.builder import ProjectBuilder
    from ogive.project.storage.archive import open_project

__all__ = [
    "OgiveError",
    "ProjectBuilder",
    "bezier_pair",
    "distribution",
    "elicit",
    "export",
    "fit",
    "fit_all",
    "fit_arrivals",
    "goodness_of_fit",
    "match_moments",
    "nested_variance",
    "norta",
    "open_project",
    "posterior",
    "propagate",
    "read_table",
    "score_experts",
    "select_best",
]

_HOMES = {
    "OgiveError": "core.errors",
    "ProjectBuilder": "project.builder",
    "bezier_pair": "core.dependence.bezier.pair",
    "distribution": "core.distributions.registry",
    "elicit": "core.elicitation.elicit",
    "export": "formats.exports.export",
    "fit": "core.fitting.fit",
    "fit_all": "core.fitting.ranking.fit_all",
    "fit_arrivals": "core.arrivals.fitting",
    "goodness_of_fit": "core.fitting.goodness.bootstrap",
    "match_moments": "core.fitting.moment_matching",
    "nested_variance": "core.uncertainty.anova",
    "norta": "core.dependence.norta",
    "open_project": "project.storage.archive",
    "posterior": "core.posterior.posterior",
    "propagate": "core.uncertainty.propagate",
    "read_table": "formats.tables.read",
    "score_experts": "core.elicitation.scoring",
    "select_best": "core.decision.selection",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'ogive' has no attribute {name!r}")
    return getattr(import_module(f"ogive.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
