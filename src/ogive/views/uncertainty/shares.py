"""Shares as they are shown: scaled by what they explain, beside what they do not."""

from dataclasses import replace

from ogive.core.arrays import floats
from ogive.core.readable import readable
from ogive.core.uncertainty.records import Findings
from ogive.core.uncertainty.shares import contenders
from ogive.views.plots.charts import MOST_ROWS, ranked_bars
from ogive.views.plots.inks import Inks
from ogive.views.plots.layers import Caption, Figure, Spans, Tick, blank
from ogive.views.uncertainty.warnings import some_of
from ogive.views.view import Gist

_TITLE = "Which input is to blame"
_UNEXPLAINED = "unexplained"


def blame(found: Findings) -> str:
    """Without a full stop. Empty if there is nothing to share."""
    leaders = contenders(found)
    if not leaders:
        return ""
    if len(leaders) > 1:
        names = some_of([f"“{name}”" for name in leaders])
        return f"No input is clearly most to blame: {names} cannot be told apart"
    share = found.shares[leaders[0]] * found.explained
    return f"{share:.0%} of the uncertainty comes from “{leaders[0]}”"


def blame_gist(found: Findings) -> Gist:
    leaders = contenders(found)
    if len(leaders) != 1:
        return Gist("No input stands out")
    share = found.shares[leaders[0]] * found.explained
    return Gist(f"{share:.0%} from {leaders[0]}", "of the uncertainty that the inputs leave")


def shares_figure(found: Findings, inks: Inks | None = None, most: int = MOST_ROWS) -> Figure:
    if not any(found.shares.values()):
        return blank(_TITLE, "No input’s part can be told from 0")
    scale = 100 * found.explained
    shares = {name: scale * share for name, share in found.shares.items()}
    errors = {name: 2 * scale * error for name, error in found.share_errors.items()}
    ranked = sorted(shares, key=lambda name: -shares[name])
    kept = ranked if len(ranked) < most else ranked[: most - 2]
    figure = ranked_bars(_TITLE, "", {name: shares[name] for name in kept}, errors, inks=inks)
    rest = {}
    if others := ranked[len(kept) :]:
        rest[f"{len(others)} others"] = sum(shares[name] for name in others)
    rest[_UNEXPLAINED] = 100 - scale
    top = max(*(shares[name] + errors[name] for name in kept), *rest.values())
    layers = list(figure.layers)
    for row, value in enumerate(rest.values(), len(kept)):
        layers.append(Spans(floats([-row]), floats([0]), floats([value]), "guide"))
        layers.append(Caption(value + 0.14 * top, -row, f"{value:.0f}%", "text"))
    rows = (*figure.rows, *rest)
    return replace(
        figure,
        layers=tuple(layers),
        x_range=(0, 1.3 * top),
        y_range=(0.4 - len(rows), 0.6),
        rows=rows,
        x_marks=tuple(Tick(share, f"{share}%") for share in range(0, 101, 25 if top > 50 else 10)),
    )


def share_rows(found: Findings) -> list[list[str]]:
    """Each source with its variance and its share."""
    separate = max(found.input_variance - found.shared_data, 0.0)
    rows = []
    for name in sorted(found.shares, key=lambda name: -found.shares[name]):
        share = found.shares[name] * found.explained
        reach = 2 * found.share_errors[name] * found.explained
        rows.append([f"  {name}", readable(share * separate, 3), f"{share:.0%} ± {reach:.0%}"])
    for pair, part in found.pair_shares.items():
        if (share := part * found.explained) >= 0.005:
            rows.append(
                [f"    correlation of {pair}", readable(share * separate, 3), f"{share:.0%}"]
            )
    if missed := 1 - found.explained:
        rows.append([f"  {_UNEXPLAINED}", readable(missed * separate, 3), f"{missed:.0%}"])
    if found.shared_data:
        rows.append(
            ["  shared data (joint less independent draws)", f"{found.shared_data:+.3g}", ""]
        )
    return rows
