"""The groups of ``ogive fit --by``, and what is said of them together."""

from dataclasses import dataclass
from typing import Any

from ogive.core.errors import OgiveError
from ogive.formats.tables.table import Table
from ogive.project.fitting.grouping import GroupComparison, Pools, can_compare, compare_groups
from ogive.project.fitting.planning import groups_with_values
from ogive.project.state import DataLink
from ogive.views.fitting.many.sentences import UNTESTED, comparison_text


@dataclass(frozen=True)
class Split:
    by: str
    fitted: Pools
    """The groups of each fit."""
    comparison: GroupComparison | None = None

    @property
    def text(self) -> str:
        return comparison_text(self.comparison) if self.comparison else UNTESTED


def split_of(table: Table, link: DataLink, by: str, as_proposed: bool) -> Split:
    if by == link.column:
        raise OgiveError(f"“{by}” cannot be grouped by itself. Choose another column.")
    apart = tuple((name,) for name in groups_with_values(table, link, by))
    if not can_compare(link) and not as_proposed:
        return Split(by, apart)
    comparison = compare_groups(table, link, by)
    return Split(by, comparison.pools if as_proposed else apart, comparison)


def split_record(
    split: Split, column: str, notes: str, answers: list[dict[str, Any]]
) -> dict[str, Any]:
    found = split.comparison
    named = zip(split.fitted, answers, strict=True)
    return {
        "column": column,
        "by": split.by,
        "notes": notes,
        "verdict": split.text,
        "test": found and _test_record(found),
        "pools": found and found.pools,
        "groups": [{"group": ", ".join(pool), "members": pool, **answer} for pool, answer in named],
    }


def _test_record(found: GroupComparison) -> dict[str, Any]:
    names = "p_value", "differ", "aspect", "explained", "gap", "too_small", "ungrouped"
    return {name: getattr(found, name) for name in names}
