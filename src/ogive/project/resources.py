"""The files that ship with Ogive."""

from dataclasses import dataclass
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel carries them inside the package; a checkout has them at its top.
RESOURCES = (
    _PACKAGE / "resources"
    if (_PACKAGE / "resources").is_dir()
    else _PACKAGE.parents[1] / "resources"
)
THUMBNAILS = RESOURCES / "thumbnails.json"
MANUAL = RESOURCES.with_name("docs")


@dataclass(frozen=True)
class Example:
    title: str
    file: str
    units: dict[str, str]
    """The columns to model, each with its unit. Several are correlated."""
    credit: str
    arrivals: bool = False

    @property
    def path(self) -> Path:
        return RESOURCES / "examples" / self.file


MODEL_EXAMPLES = {
    "queue": "A queue: which input is to blame?",
    "inventory": "Inventory with correlated demands",
    "assembly": "Assemble-to-order: how much stock?",
    "network": "A project network from experts’ estimates",
}
"""By built-in model. Each is a whole project."""
EXAMPLES = (
    Example(
        "Old Faithful’s eruptions: two humps",
        "faithful.csv",
        {"eruptions": "min"},
        "Härdle (1991), from R’s datasets package",
    ),
    Example(
        "Air-conditioner failures: only 12 values",
        "aircondit.csv",
        {"hours": "h"},
        "Proschan (1963), from R’s boot package",
    ),
    Example(
        "New York’s air: four correlated inputs",
        "airquality.csv",
        {"ozone": "ppb", "solar": "Ly", "wind": "mph", "temp": "°F"},
        "New York State Department of Conservation and National Weather Service (1973), from R’s "
        "datasets package",
    ),
    Example(
        "Coal-mine explosions: a falling rate",
        "coal_disasters.csv",
        {"year": "year"},
        "Jarrett (1979), from R’s boot package",
        arrivals=True,
    ),
)
