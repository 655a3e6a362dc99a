"""What a project keeps of a group besides its targets. This loads no scipy."""

from dataclasses import dataclass

Matrix = tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class Surface:
    """The weights of a Bernstein copula, by the first input and then the second."""

    weights: Matrix
    fitted: bool = False
    """Whether it is the data's, untouched by hand."""


@dataclass(frozen=True)
class Expectation:
    """The correlations that an expert expects, and the rows of data that this is worth."""

    target: Matrix
    worth: float
    measure: str = "pearson"
