"""Experts' judgements from a spreadsheet with a row for each expert."""

import math
import re
from dataclasses import replace

from ogive.core.elicitation.judgements import (
    level_of,
    name_of,
    quantile_key,
    with_certainties_as_limits,
)
from ogive.core.elicitation.opinion import Opinion
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.wording import listed
from ogive.formats.tables.describe import cell_text
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.read import read_source
from ogive.formats.tables.table import Column, Table
from ogive.project.elicitation.meeting import Expert

LAYOUT = (
    "one row for each expert, under headings such as expert, min, max, 25%, median, 75%, weight "
    "and rationale"
)
_MOST_EXPERTS = 100
_HEADINGS = {
    "name": "expert name who assessor",
    "rationale": "rationale reason reasons note notes comment comments",
    "weight": "weight",
    "low": "min minimum low lower lowest lowerlimit",
    "high": "max maximum high upper highest upperlimit",
    "mode": "mode mostlikely likely mostlikelyvalue",
    "mean": "mean average",
    "sd": "sd standarddeviation stdev",
    "variance": "variance",
    "width": "width",
    "0.25": "q1 lowerquartile",
    "0.5": "median q2",
    "0.75": "q3 upperquartile",
    quantile_key(1 / 3): "t1 lowertertile",
    quantile_key(2 / 3): "t2 uppertertile",
}


def read_experts(
    source: Source, progress: Progress = no_progress
) -> tuple[list[Expert], list[str]]:
    """The experts, and the headings that were not understood."""
    table = read_source(source, ReadOptions(), progress).table
    if table.names[0] == "Column 1":  # headings such as 0.25 pass for data
        table = read_source(source, ReadOptions(header_row=int(table.rows[0])), progress).table
    columns = {key: column for column in table.columns if (key := _meaning(column.name))}
    if not set(columns) - {"name", "rationale", "weight"}:
        raise OgiveError(f"No judgements were found in “{source.name}”. It needs {LAYOUT}.")
    if len(table) > _MOST_EXPERTS:
        raise OgiveError(
            f"“{source.name}” has {len(table):,} rows, too many for experts. It needs {LAYOUT}."
        )
    experts = [_expert(table, columns, index) for index in range(len(table))]
    names = [expert.name for expert in experts]
    if twice := [name for name in names if names.count(name) > 1]:
        raise OgiveError(f"“{twice[0]}” has more than one row in “{source.name}”.")
    return experts, [column.name for column in table.columns if column not in columns.values()]


def left_out(experts: list[Expert], headings: list[str]) -> str:
    """Sentences on what the sheet held that no curve uses, each after a space."""
    text = f" These headings were not understood: {listed(headings)}." if headings else ""
    spare = {
        name_of(key): None
        for expert in experts
        for key, _ in expert.opinion.answers
        if key not in expert.opinion.asked
    }
    if spare:
        text += f" Kept, but not used by an expert’s method: {listed(list(spare))}."
    return text


def _meaning(heading: str) -> str | None:
    word = re.sub(r"\(.*?\)|\[.*?\]|[\s_-]", "", heading.casefold()).replace(",", ".")
    if key := next(
        (key for key, words in _HEADINGS.items() if word.rstrip(".") in words.split()), None
    ):
        return key
    if not (match := re.fullmatch(r"([pq])?(\d*\.?\d+)(%|thpercentile)?", word)):
        return None
    level = float(match[2])
    in_percent = match[3] or level > 1 or (match[1] and "." not in word)
    level = level / 100 if in_percent else level
    return quantile_key(level) if level <= 1 else None


def _expert(table: Table, columns: dict[str, Column], index: int) -> Expert:
    texts = {
        key: cell_text(columns[key], index).strip()
        for key in ("name", "rationale")
        if key in columns
    }
    numbers, row = {}, int(table.rows[index])
    for key, column in columns.items():
        value = math.nan if key in texts else float(column.values[index])
        if key not in texts and (
            row in column.unreadable_rows or (column.kind == "text" and not math.isnan(value))
        ):
            raise OgiveError(f"Row {row} has something other than a number under “{column.name}”.")
        if not math.isnan(value):
            numbers[key] = value
    weight = numbers.pop("weight", 1.0)
    name = texts.get("name") or f"Expert {index + 1}"
    return Expert(
        "", name, _opinion(with_certainties_as_limits(numbers)), texts.get("rationale", ""), weight
    )


def _opinion(answers: dict[str, float]) -> Opinion:
    """By the method that asks for just these answers."""
    inner = [key for key in answers if key not in ("low", "high")]
    levels = tuple(sorted(level for key in inner if (level := level_of(key)) is not None))
    if "low" not in answers:
        family = "normal"
    elif "high" in answers:
        family = "beta"
    else:
        family = "gamma"
    opinion = Opinion("quartiles", family, tuple(sorted(answers.items())))
    if inner == ["mode"]:
        return replace(opinion, method="three_point", family="beta")
    if len(levels) < 2 <= len(inner):
        family = "johnson_sb" if "width" in inner else "beta"
        return replace(opinion, method="pair", family=family, held=(inner[0], inner[1]))
    for usual in (opinion, replace(opinion, method="tertiles")):
        if set(map(quantile_key, levels)) == set(usual.asked[2:]) or len(levels) < 2:
            return usual
    return replace(opinion, method="percentiles", levels=levels)
