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


@dataclass(frozen=True)
class Example:
    title: str
    file: str
    column: str
    unit: str
    credit: str

    @property
    def path(self) -> Path:
        return RESOURCES / "examples" / self.file


EXAMPLES = (
    Example(
        "Old Faithful’s eruptions: two humps",
        "faithful.csv",
        "eruptions",
        "min",
        "Härdle (1991), from R’s datasets package",
    ),
    Example(
        "Air-conditioner failures: only 12 values",
        "aircondit.csv",
        "hours",
        "h",
        "Proschan (1963), from R’s boot package",
    ),
)
