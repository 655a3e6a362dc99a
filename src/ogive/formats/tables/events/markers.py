"""The rows called "Start" and "End" that process-mining programs put around each case."""

import re
from dataclasses import replace

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray
from ogive.core.wording import counted, listed
from ogive.formats.tables.events.layouts import Spells

_MARKER = re.compile(r"\W*(?:artificial.?)?(?:(start)|end)(?:.?event)?\W*", re.I)
_NEARLY_ALL = 0.9


def without_markers(spells: Spells) -> Spells:
    """They share their times with real visits, so they would fall anywhere in the routing."""
    codes, unended = list[int](), np.empty(0)
    for code, name in enumerate(spells.names):
        if not (match := _MARKER.fullmatch(name)):
            continue
        own = spells.activity == code
        times = spells.moment if match[1] else -np.fmax(spells.start, spells.end)
        if _only_repeats_the_earliest(spells, own, times):
            codes.append(code)
            if not match[1]:
                unended = np.setdiff1d(spells.case, spells.case[own])
    is_marker = np.isin(spells.activity, codes)
    if not codes or is_marker.all():
        return spells
    named = listed([f"“{spells.names[code]}”" for code in codes])
    rows = counted(int(is_marker.sum()), "row")
    kept = spells.taken(~is_marker)
    return replace(
        kept,
        activity=kept.activity - np.searchsorted(codes, kept.activity),
        names=tuple(name for code, name in enumerate(spells.names) if code not in codes),
        notes=(*spells.notes, f"Left out {rows} of {named}, which only mark a case’s bounds."),
        unended=tuple(unended.tolist()),
    )


def _only_repeats_the_earliest(spells: Spells, own: BoolArray, times: FloatArray) -> bool:
    """Whether its rows take no time, and repeat the earliest `times` of their case's others."""
    if not own.any() or (spells.end > spells.start)[own].any():
        return False
    cases, case = np.unique(spells.case, return_inverse=True)
    earliest = np.full(len(cases), np.inf)
    np.minimum.at(earliest, case[~own], times[~own])
    return bool(np.mean(times[own] == earliest[case[own]]) >= _NEARLY_ALL)
