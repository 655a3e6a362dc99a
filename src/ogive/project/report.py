"""What the user has chosen about the project's report."""

from dataclasses import dataclass

SECTIONS = {
    "data": "The data, and the rows left out",
    "inputs": "Each input’s curve",
    "fits": "Ranked fits and checks",
    "dependence": "Correlations",
    "arrivals": "Arrivals and their rate tables",
    "expressions": "Expressions for a simulator",
    "posterior": "How unsure the inputs are",
    "results": "Results and decisions",
}
"""Those that can be left out, in their order."""


@dataclass(frozen=True)
class ReportSettings:
    title: str = ""
    """If empty, the project's name serves."""
    author: str = ""
    notes: str = ""
    omitted: tuple[str, ...] = ()
    """Keys of `SECTIONS`."""
    target: str = "arena"
    """The program that expressions are written for."""
