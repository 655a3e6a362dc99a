"""What new data changed: the answer, the table and the picture of before and after."""

import numpy as np

from ogive.core.readable import readable
from ogive.core.wording import counted, listed
from ogive.project.data.renewal_record import Move, Renewal
from ogive.views.plots.layers import Figure, Line, Spans, blank, padded

HEADERS = {
    "Input": "",
    "Verdict": "“Moved” is beyond chance. If nothing had changed, at most 1 table in 20 would "
    "show any.",
    "Of": "What the next columns give. The test also looks at the whole shape.",
    "Before": "",
    "New": "In the new rows alone",
    "Change": "With a 95% margin",
    "p": "The p-value, allowing for the number of comparisons by Holm’s method",
    "Curve": "What became of it",
}
_MOST_NAMED = 4


def in_order(renewal: Renewal) -> list[Move]:
    return sorted(renewal.moves, key=lambda move: not move.moved)


def answer(renewal: Renewal) -> tuple[str, str]:
    """The result, and what it is of."""
    done = "added from" if renewal.appended else "of"
    source = f"in the {counted(renewal.rows, 'row')} {done} {renewal.file}"
    tested = [move for move in renewal.moves if move.p_value is not None]
    if not tested:
        return "Nothing to compare", source
    if moved := sum(move.moved for move in tested):
        return f"{moved} of {len(tested)} moved beyond chance", source
    return "Nothing moved beyond chance", source


def summary(renewal: Renewal) -> str:
    moved = [f"“{m.name}” ({change_text(m, False)})" for m in renewal.moves if m.moved]
    if not renewal.moves:
        return "The new rows are in place. No input is made from these data yet."
    if not moved:
        return "The margins show how large a change could have been missed."
    rest = len(moved) - _MOST_NAMED
    names = [*moved[:_MOST_NAMED], f"{rest} more"] if rest > 0 else moved
    text = f"Moved: {listed(names)}."
    return f"{text} The curves now blend both periods." if renewal.appended else text


def cells(move: Move) -> list[str]:
    verdict = "Moved" if move.moved else "Within chance"
    chance = ""
    if move.p_value is None:
        verdict = "Not tested"
    else:
        chance = "< 0.001" if move.p_value < 0.001 else f"{move.p_value:.2g}"
    values = (_value_text(move, value) for value in (move.before, move.after))
    return [move.name, verdict, _measure(move), *values, change_text(move), chance, move.curve]


def change_text(move: Move, with_margin: bool = True) -> str:
    if move.before is None or move.after is None:
        return "" if with_margin else "its distribution"
    scale, digits, unit = 1.0, 2, ""
    if move.measure == "share":
        scale, digits, unit = 100, 1, " points"
    elif move.measure != "correlation":
        if min(move.before, move.after) <= 0:
            return _plain_change(move.after - move.before, move.margin if with_margin else None)
        scale, digits, unit = 100 / move.before, 1, "%"
    text = f"{scale * (move.after - move.before):+,.{digits}f}".replace("-", "−")
    if with_margin and move.margin is not None:
        text += f" ± {scale * move.margin:,.{digits}f}"
    return text + unit


def figure(move: Move) -> Figure:
    old, new = np.array(move.old), np.array(move.new)
    if not len(old):
        reason = "See the Correlation page" if move.measure == "correlation" else "Too few rows"
        return blank(move.name, reason)
    top = 1.15 * float(max(old.max(), new.max())) or 1
    if move.labels:
        y = -np.arange(len(old), dtype=float)
        bars = (
            Spans(y + 0.18, 0 * old, 100 * old, "guide", "before", 0.32),
            Spans(y - 0.18, 0 * new, 100 * new, 0, "new rows", 0.32),
        )
        heights = 0.4 - len(old), 0.6
        return Figure(
            move.name, "Share (%)", "", bars, (0, 100 * top), heights, True, rows=move.labels
        )
    x = np.repeat(move.x, 2)[1:-1]
    lines = (
        Line(x, np.repeat(old, 2), "guide", "before", filled=True),
        Line(x, np.repeat(new, 2), 0, "new rows", filled=True),
    )
    if move.measure == "rate":
        x_label, y_label = "Time", f"Arrivals {move.unit}".strip()
    else:
        x_label, y_label = f"{move.name} ({move.unit})" if move.unit else move.name, "Density"
    x_range = padded(move.x[0], move.x[-1], 0.01)
    return Figure(
        move.name, x_label, y_label, lines, x_range, (0, top), True, x_cycle=move.cycle or None
    )


def _measure(move: Move) -> str:
    if move.measure == "share":
        return f"share of {move.unit}"
    if move.measure == "correlation":
        return "rank correlation"
    if move.measure == "rate":
        return f"rate {move.unit}".strip()
    return f"mean ({move.unit})" if move.unit else "mean"


def _value_text(move: Move, value: float | None) -> str:
    if value is None:
        return ""
    return f"{100 * value:.1f}%" if move.measure == "share" else readable(value, 3)


def _plain_change(change: float, margin: float | None) -> str:
    text = ("+" if change > 0 else "") + readable(change, 3)
    return text if margin is None else f"{text} ± {readable(margin, 2)}"
