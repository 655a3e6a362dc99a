"""The options that pick and prepare a data file's values."""

import argparse
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import Literal, NamedTuple

from ogive.cli.file_options import add_file_options, offered, read_file
from ogive.core.errors import OgiveError
from ogive.core.time_units import SECONDS_IN
from ogive.core.wording import listed
from ogive.formats.tables import derive, gaps
from ogive.formats.tables.describe import shortened, skipped_cells
from ogive.formats.tables.read import Reading
from ogive.formats.tables.recipe import (
    NewColumn,
    Subset,
    batch_step,
    difference_step,
    followed,
    gaps_step,
)
from ogive.formats.tables.table import Table
from ogive.project.fitting.planning import looks_like_ids, refusal
from ogive.project.state import DataLink

_OTHER_WAYS = {
    f"{gaps.SORTED}.": "--backward day takes each step back as a new day.",
    f"{gaps.NEW_DAY}.": "--backward sort takes the times as one day's.",
}


def add_data_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="a data file")
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--column", help="needed if the file has several")
    which.add_argument("--columns", nargs="+", metavar="COL", help="fit each of these")
    which.add_argument(
        "--all-columns", action="store_true", help="fit every column of values or categories"
    )
    parser.add_argument("--by", metavar="COL", help="fit each of its groups, and compare them")
    parser.add_argument(
        "--as-proposed", action="store_true", help="with --by, pool the groups that are alike"
    )
    roles = parser.add_argument_group("grouped and censored data")
    roles.add_argument(
        "--counts", metavar="COL", help="how often each row's value occurred, or its weight"
    )
    roles.add_argument("--upper", metavar="COL", help="upper ends of intervals from --column")
    flag = roles.add_mutually_exclusive_group()
    flag.add_argument(
        "--censored", metavar="COL[=WORD]", help="1, or the word, where a value is right-censored"
    )
    flag.add_argument(
        "--event", metavar="COL[=WORD]", help="1, or the word, where a value was observed"
    )
    shaping = parser.add_argument_group("preparing the values")
    shaping.add_argument("--plus", metavar="COL", help="the times of day for the dates in --column")
    change = shaping.add_mutually_exclusive_group()
    change.add_argument("--minus", metavar="COL", help="use --column minus this column")
    change.add_argument("--gaps", action="store_true", help="use the gaps between its moments")
    shaping.add_argument(
        "--keep-breaks", action="store_true", help="count nights and breaks among the gaps"
    )
    shaping.add_argument("--within", metavar="COL", help="take gaps within each of its sessions")
    shaping.add_argument(
        "--backward",
        choices=["day", "sort"],
        help="a step back in clock time is the next day, or is not; by default, it is judged",
    )
    shaping.add_argument(
        "--batches",
        action="store_true",
        help="use the number of rows at each moment, or with --gaps the gaps between such batches",
    )
    shaping.add_argument("--time-unit", choices=list(SECONDS_IN), help="by default, s")
    shaping.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="COL=VALUE",
        help="keep only these rows; may be repeated",
    )
    add_file_options(parser)


class Data(NamedTuple):
    table: Table
    link: DataLink
    """Where the observations are in the table."""
    notes: str
    """Sentences on what was left out."""


def read_data(options: argparse.Namespace) -> list[Data]:
    """For each column asked for. The file is read once."""
    _check_combination(options)
    subsets = _subsets(options.where)
    named = [options.counts, options.upper, options.minus, options.plus, options.within, options.by]
    others = [name for name in [*named, *(subset.column for subset in subsets)] if name]
    reading, flag, word = _read_with_flag(options, others)
    columns = _asked(options) or _unasked(options, reading.table, [*others, flag])
    return [_prepared(options, reading, column, flag, word) for column in columns]


def _asked(options: argparse.Namespace) -> list[str]:
    return [options.column] if options.column else list(dict.fromkeys(options.columns or ()))


def _unasked(options: argparse.Namespace, table: Table, taken: Collection[str]) -> list[str]:
    if not options.all_columns:
        return ["duration" if options.pair is not None else _only_column(table, taken)]
    free = [c for c in table.columns if c.name not in taken and not looks_like_ids(c)]
    if usable := [c.name for c in free if not refusal(table, DataLink("1", c.name))]:
        return usable
    raise OgiveError(
        f"No column holds values or categories to fit. The columns are: {', '.join(table.names)}."
    )


def _prepared(
    options: argparse.Namespace, reading: Reading, column: str, flag: str, word: str
) -> Data:
    table = reading.table
    if options.plus:
        joined = NewColumn("", column, plus=options.plus).named_for(table)
        table, column = joined.apply(table), joined.name
    if (options.gaps or options.batches) and table.column(column).kind != "timestamp":
        table = _with_other_columns(options, table)
    table = followed(table, _subsets(options.where))
    needed = {*reading.table.names, column}
    if step := _new_column(options, table, column):
        table, column = step.apply(table), step.name
        needed.update([*step.needs, step.name])
    table = replace(table, columns=tuple(c for c in table.columns if c.name in needed))
    if flag:
        table, flag = _flagged(table, flag, word, "--event" if options.event else "--censored")
    means: Literal["censored", "observed"] = "observed" if options.event else "censored"
    link = DataLink("1", column, options.counts, options.upper, flag or None, means)
    skipped = skipped_cells(table, column, [options.counts, flag], gaps=options.gaps)
    notes = [
        *reading.notes,
        *map(offered, reading.alternatives),
        skipped,
        *_assumed(table.column(column).note, step),
    ]
    return Data(table, link, " ".join(filter(None, notes)))


def _check_combination(options: argparse.Namespace) -> None:
    if options.as_proposed and not options.by:
        raise OgiveError("--as-proposed needs --by.")
    if options.all_columns and (options.minus or options.gaps or options.batches or options.plus):
        raise OgiveError("--minus, --gaps, --batches and --plus need --column or --columns.")
    if options.upper and (options.minus or options.gaps or options.time_unit or options.batches):
        raise OgiveError(
            "--upper cannot be combined with --minus, --gaps, --batches or --time-unit."
        )
    if options.upper and options.plus:
        raise OgiveError("--upper cannot be combined with --plus.")
    if options.batches and not options.gaps and (options.minus or options.time_unit):
        raise OgiveError("Sizes of --batches cannot be combined with --minus or --time-unit.")
    if (options.keep_breaks or options.within) and not (options.gaps or options.batches):
        raise OgiveError("--keep-breaks and --within need --gaps.")
    if options.backward and not (options.gaps or options.batches or options.minus):
        raise OgiveError("--backward needs --gaps or --minus.")


def _read_with_flag(options: argparse.Namespace, others: list[str]) -> tuple[Reading, str, str]:
    """The reading, the column of censoring, and the word in it that was named after "="."""

    def read(flag: str) -> Reading:
        names = [name for name in (*_asked(options), *others, flag) if name]
        return read_file(options, names if _asked(options) else None)

    given = options.censored or options.event or ""
    flag, _, word = given.partition("=")
    if word:
        with suppress(OgiveError):  # a column may be called "status (1=failed)"
            if given in (reading := read(given)).table.names:
                return reading, given, ""
    return read(flag), flag, word


def _with_other_columns(options: argparse.Namespace, table: Table) -> Table:
    """Any column may name the sessions, but a doubt about the others must not stop the command."""
    if _asked(options):
        with suppress(OgiveError):
            whole = read_file(options, None).table
            if len(whole) == len(table) and set(table.names) <= set(whole.names):
                return whole
    return table


def _new_column(options: argparse.Namespace, table: Table, column: str) -> NewColumn | None:
    unit = options.time_unit or ""
    if options.minus:
        step = difference_step(column, options.minus, unit)
    elif options.gaps:
        step = gaps_step(table, column, unit)
        step = replace(step, keep_breaks=options.keep_breaks, batches=options.batches)
    elif options.batches:
        step = batch_step(table, column)
    elif unit and (not options.all_columns or table.column(column).kind == "duration"):
        step = NewColumn("", column, unit=unit)
    else:
        return None
    if options.backward:
        step = replace(step, backward=options.backward, within=None)
    # A group's gaps are between its own events, as they are with --where.
    own = options.by if options.gaps or options.batches else None
    return replace(step, within=options.within or own or step.within).named_for(table)


def _assumed(note: str, step: NewColumn | None) -> list[str]:
    """The note on a new column, and the flags that would work it out another way."""
    cures = [cure for words, cure in _OTHER_WAYS.items() if words in note]
    if step and gaps.BREAKS in note and not step.keep_breaks:
        cures.append("--keep-breaks keeps the breaks.")
    if step and step.minus and note:
        cures.append("--backward day takes it as the next day.")
    return [note, *cures]


def _flagged(table: Table, column: str, word: str, option: str) -> tuple[Table, str]:
    """The table with a column of 1 and 0 for the outcomes, and that column's name."""
    if word:
        step = NewColumn("", column, equals=(word.strip(),)).named_for(table)
        return step.apply(table), step.name
    if derive.is_worded(outcomes := table.column(column)):
        cures = [f'{option} "{column}={shortened(label)}"' for label in outcomes.labels[:4]]
        raise OgiveError(
            f"Column “{column}” holds words, not 1/0, TRUE/FALSE or yes/no. "
            f"Say which is meant: {listed(cures, 'or')}."
        )
    return table, column


def _only_column(table: Table, taken: Collection[str] = ()) -> str:
    """The column meant when none is named."""
    free = [column for column in table.columns if column.name not in taken]
    names = [column.name for column in free if column.kind != "text"]
    names = names or [column.name for column in free] or table.names
    if len(names) > 1:
        raise OgiveError(f"Choose a column with --column: {listed(names, 'or')}.")
    return names[0]


def _subsets(conditions: list[str]) -> list[Subset]:
    """Values given for one column are alternatives; every column named must match."""
    kept: dict[str, list[str]] = {}
    for condition in conditions:
        column, equals, value = condition.partition("=")
        if not (equals and column.strip()):
            raise OgiveError(f"--where takes COLUMN=VALUE, not “{condition}”.")
        kept.setdefault(column.strip(), []).append(value.strip())
    return [Subset(column, tuple(values)) for column, values in kept.items()]
