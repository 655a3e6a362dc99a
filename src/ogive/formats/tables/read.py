"""Reading a table from a file or from pasted text."""

import csv
import os
from dataclasses import dataclass
from typing import Any

import numpy as np

from ogive.core.arrays import frozen
from ogive.core.progress import Progress, no_progress
from ogive.formats.tables.options import ReadOptions, check_options
from ogive.formats.tables.source import Source
from ogive.formats.tables.table import Column, Table

__all__ = ["Reading", "Source", "read_source", "read_table"]

_DETECT = ReadOptions()


@dataclass(frozen=True)
class Reading:
    table: Table
    options: ReadOptions
    sheets: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def read_table(path: str | os.PathLike[str], **options: Any) -> Table:
    return read_source(Source.from_file(path), ReadOptions(**options)).table


def read_source(
    source: Source, options: ReadOptions = _DETECT, progress: Progress = no_progress
) -> Reading:
    check_options(options)
    names, *rows = csv.reader(source.content.decode("utf-8-sig").splitlines())
    columns = tuple(_column(name, [row[i] for row in rows]) for i, name in enumerate(names))
    return Reading(Table(columns, frozen(np.arange(len(rows)) + 2, np.int64)), options)


def _column(name: str, cells: list[str]) -> Column:
    try:
        return Column(
            name, "number", frozen([float(c) if c.strip("NA") else np.nan for c in cells])
        )
    except ValueError:
        codes = {label: code for code, label in enumerate(dict.fromkeys(cells))}
        return Column(name, "text", frozen([codes[cell] for cell in cells]), tuple(codes))
