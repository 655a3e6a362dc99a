"""Named classes, each with its probability."""

from dataclasses import dataclass

from ogive.core.distributions.families.discrete import Tabled
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.errors import OgiveError


@dataclass(frozen=True)
class Categories(Tabled):
    """A variate is the number of its label, counted from 1."""

    family = "categories"
    label = "table of categories"

    labels: tuple[str, ...] = parameter(Role.LABELS, "The categories’ names")
    probabilities: tuple[float, ...] = parameter(Role.LIST, "The probability of each")

    @property
    def values(self) -> tuple[float, ...]:
        return tuple(float(place + 1) for place in range(len(self.labels)))

    def _check(self) -> None:
        if not all(isinstance(label, str) for label in self.labels):
            raise OgiveError("The categories’ labels must be text.")
        if len(self.labels) != len(self.probabilities):
            raise OgiveError("The categories need as many probabilities as labels.")
        if len(set(self.labels)) < len(self.labels):
            raise OgiveError("The categories’ labels must all differ.")
        super()._check()
