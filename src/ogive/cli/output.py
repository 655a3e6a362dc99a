"""Printing results as strict JSON or as aligned text."""

import json
import math
from collections.abc import Sequence
from typing import Any


def print_json(value: Any) -> None:
    """JSON has no infinity or NaN, so those print as null."""
    print(json.dumps(_finite(value), indent=2, allow_nan=False))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """The last cell of a row is left ragged, so that it may be a whole sentence."""
    count = max(map(len, rows))
    widths = [
        max((len(row[i]) for row in rows if i < len(row) - 1), default=0) for i in range(count)
    ]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
