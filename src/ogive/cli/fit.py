"""``ogive fit``

Most of its time goes in importing, so storage is loaded only for --save and --json.
"""

import argparse
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from ogive.cli.output import print_json, print_table
from ogive.cli.reading import Data, add_data_options, read_data
from ogive.cli.sources import assignments
from ogive.cli.splitting import Split, split_of, split_record
from ogive.core.data.nature import DIRECTIONS, KINDS, NO_LIMITS, Limits, Nature, checked_limits
from ogive.core.data.recording import how_taken
from ogive.core.data.sample import Sample
from ogive.core.errors import OgiveError
from ogive.core.fitting.composing import checked_masses
from ogive.core.fitting.goodness.bootstrap import FEWEST_RESAMPLES, MOST_RESAMPLES
from ogive.core.fitting.ranking.comparison import (
    COUNTING,
    Candidate,
    compare,
    ranked,
    usual_requests,
)
from ogive.core.fitting.ranking.search import compare_all
from ogive.core.fitting.ranking.verdict import Verdict, fault_text, verdict
from ogive.core.fitting.request import FitRequest
from ogive.core.wording import counted, number, parse_number
from ogive.formats.atomic import check_output
from ogive.formats.tables.derive import unit_of
from ogive.formats.tables.table import Table
from ogive.project.data.observations import limits_to_cut_at, linked_sample, require_enough
from ogive.project.fitting.assessing import assessed, checks_of, quick_resamples, worth_testing
from ogive.project.fitting.many import Fitted, Wanted, add_fitted
from ogive.project.fitting.planning import group_link, pool_name
from ogive.project.state import DataLink, Project
from ogive.views.fitting.candidates import candidate_name, compares_with, mean_error_text
from ogive.views.input import descriptions


def configure(parser: argparse.ArgumentParser) -> None:
    add_data_options(parser)
    _add_nature_options(parser)
    group = parser.add_argument_group("fitting")
    group.add_argument("--family", action="append", help="may be repeated; by default, all")
    group.add_argument("--method", help="by default, each family's own")
    group.add_argument(
        "--fix", action="append", default=[], metavar="NAME=VALUE", help="lock a parameter or end"
    )
    group.add_argument(
        "--shift", action="store_true", help="estimate where families on (0, ∞) start"
    )
    group.add_argument("--points", type=int, help="a Bézier's control points")
    group.add_argument("--humps", type=int, default=1, help="2 or 3 for a mixture of the family")
    group.add_argument(
        "--masses",
        nargs="+",
        type=float,
        default=[],
        metavar="VALUE",
        help="values that get a chance of their own beside the family",
    )
    group.add_argument("--cut", action="store_true", help="cut the family at the limits")
    group.add_argument(
        "--resamples",
        type=int,
        metavar="N",
        help="test every fit with N resamples, or none with 0; by default, only the leader",
    )
    group.add_argument("--seed", type=int, default=Project().seed, help="of the tests")
    group.add_argument("--save", metavar="PROJECT", help="save the data and fits as a project")


def _add_nature_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("what the values are (each is guessed unless given)")
    group.add_argument("--kind", choices=list(KINDS), default="")
    for flag, meaning in (
        ("--limits", "what no value can pass"),
        ("--truncated", "values were recorded only in this range"),
    ):
        group.add_argument(
            flag, nargs=2, metavar=("LOW", "HIGH"), help=f"{meaning}; “none” leaves a side open"
        )
    group.add_argument("--rounding", type=float, metavar="STEP", help="0 for exact values")
    group.add_argument("--rounded", choices=list(DIRECTIONS), default="nearest")


@dataclass(frozen=True)
class _Answer:
    """The fits of one column, or of one of its groups."""

    fitted: Fitted
    size: float = 0
    about: dict[str, Any] = field(default_factory=dict)

    @property
    def conclusion(self) -> Verdict:
        return verdict(self.fitted.candidates, self.fitted.checks)


@dataclass(frozen=True)
class _Column:
    name: str
    answers: list[_Answer]
    split: Split | None = None
    notes: str = ""


def execute(options: argparse.Namespace) -> None:
    _check_options(options)
    read, several = read_data(options), options.columns or options.all_columns
    columns = [_column(data, options) for data in read]
    fitted = [answer.fitted for column in columns for answer in column.answers]
    if all(each.failure for each in fitted):
        first = fitted[0]
        raise OgiveError(f"{first.wanted.name}: {first.failure}" if fitted[1:] else first.failure)
    if options.save:
        _save(read, fitted, options)
    if options.json:
        records = [_column_record(column) for column in columns]
        print_json({"columns": records} if several else records[0])
    elif several or options.by:
        _print_summary(columns)
    else:
        _print_answer(columns[0].answers[0])


def _column(data: Data, options: argparse.Namespace) -> _Column:
    name = data.link.column
    whole = Wanted(name, data.link, unit_of(data.table.column(name)))
    try:
        whole = replace(whole, link=_described(data.table, data.link, options))
        if not options.by:
            return _Column(name, [_answer(data, whole, options)])
        split = split_of(data.table, whole.link, options.by, options.as_proposed)
    except OgiveError as error:
        return _Column(name, [_Answer(Fitted(whole, failure=str(error)))])
    wanted = [
        replace(
            whole,
            name=f"{name} ({pool_name(options.by, pool)})",
            link=group_link(whole.link, options.by, pool),
        )
        for pool in split.fitted
    ]
    if options.as_proposed and len(wanted) == 1:
        wanted = [whole]
    return _Column(name, [_answer(data, each, options) for each in wanted], split, data.notes)


def _answer(data: Data, wanted: Wanted, options: argparse.Namespace) -> _Answer:
    link = wanted.link
    try:
        sample = linked_sample(data.table, link)
        candidates = _candidates(sample, options, is_group=bool(link.where))
    except OgiveError as error:
        return _Answer(Fitted(wanted, failure=str(error)))
    if (best := candidates[0].distribution) is None:
        return _Answer(Fitted(wanted, failure=candidates[0].failure))
    about = {
        "column": link.column,
        "n": round(sample.size),
        "kind": sample.nature.kind,
        "rounding": sample.rounding,
        "notes": f"{'' if link.where else data.notes} {how_taken(sample, best.discrete)}".strip(),
    }
    return _Answer(Fitted(wanted, candidates, checks_of(data.table, link)), sample.size, about)


def _candidates(
    sample: Sample, options: argparse.Namespace, is_group: bool
) -> tuple[Candidate, ...]:
    if not options.family and not (is_group and sample.labels):
        require_enough(sample)
    if not options.family and (options.humps != 1 or options.masses or options.cut):
        raise OgiveError("--humps, --masses and --cut need --family.")
    plain = not (options.family or options.method or options.fix or options.points)
    found = (
        compare_all(sample, options.shift) if plain else compare(sample, _requests(options, sample))
    )
    return _tested(ranked(found), sample, options)


def _save(read: list[Data], fitted: list[Fitted], options: argparse.Namespace) -> None:
    from ogive.cli.saving import save_with_backup
    from ogive.project.data.edits import add_dataset

    project = add_dataset(Project(options.seed), Path(options.file).name, _joined(read))
    save_with_backup(add_fitted(project, fitted), options.save)


def _joined(read: list[Data]) -> Table:
    """They have the same rows, and each may have a column that was worked out for it."""
    columns = {column.name: column for data in read for column in data.table.columns}
    return replace(read[0].table, columns=tuple(columns.values()))


def _column_record(column: _Column) -> dict[str, Any]:
    records = [_answer_record(answer) for answer in column.answers]
    if column.split is None:
        return records[0]
    return split_record(column.split, column.name, column.notes, records)


def _answer_record(answer: _Answer) -> dict[str, Any]:
    fitted = answer.fitted
    if fitted.failure:
        return {"column": fitted.wanted.link.column, "error": fitted.failure}
    return {
        **answer.about,
        "verdict": answer.conclusion.text,
        "checks": [asdict(finding) for finding in fitted.checks.findings],
        "fits": list(map(_record, fitted.candidates)),
    }


def _print_answer(answer: _Answer) -> None:
    about, candidates = answer.about, answer.fitted.candidates
    heading = f"{about['column']}: {counted(answer.size, 'value')}. {about['notes']}"
    print(heading.rstrip(), end="\n\n")
    headings = "Family", "Method", "BIC", "Mean error", "KS", "AD p", "Parameters"
    print_table([headings, *(_row(candidate, candidates[0]) for candidate in candidates)])
    print("", *_remarks(answer), answer.conclusion.text, sep="\n")


def _print_summary(columns: list[_Column]) -> None:
    """A line for each recommended curve, and then what needs saying of each."""
    answers = [answer for column in columns for answer in column.answers]
    headings = "Input", "Values", "Family", "Mean error", "KS", "AD p", "Parameters"
    print_table([headings, *map(_summary_row, answers)])
    for column in columns:
        lines = []
        if column.split:
            said = f"{column.notes} {column.split.text}".strip()
            lines.append(f"{column.name}: {said}")
        for answer in column.answers:
            if not answer.fitted.failure and (said := _cautions(answer)):
                lines.append(f"{answer.fitted.wanted.name}: {said}")
        if lines:
            print("", *lines, sep="\n")


def _summary_row(answer: _Answer) -> tuple[str, ...]:
    fitted = answer.fitted
    if fitted.failure:
        return fitted.wanted.name, f"Not fitted. {fitted.failure}"
    family, _, _, *rest = _row(fitted.candidates[0], fitted.candidates[0])
    return fitted.wanted.name, f"{answer.size:,.0f}", family, *rest


def _cautions(answer: _Answer) -> str:
    doubt = answer.conclusion.text if answer.conclusion.doubtful else ""
    return " ".join(filter(None, [answer.about["notes"], *_remarks(answer), doubt]))


def _remarks(answer: _Answer) -> list[str]:
    findings = answer.fitted.checks.findings
    return [f"{finding.check}: {finding.text}" for finding in findings if finding.level != "fine"]


def _check_options(options: argparse.Namespace) -> None:
    if options.seed < 0:
        raise OgiveError("--seed must be 0 or more.")
    if options.resamples and not FEWEST_RESAMPLES <= options.resamples <= MOST_RESAMPLES:
        raise OgiveError(
            f"--resamples must be 0, or at least {FEWEST_RESAMPLES} and at most {MOST_RESAMPLES:,}."
        )
    if options.save:
        check_output(options.save, [options.file, *options.also])


def _described(table: Table, link: DataLink, options: argparse.Namespace) -> DataLink:
    limits = _range(options.limits, "--limits")
    window = _range(options.truncated, "--truncated")
    nature = Nature(options.kind, limits, window, options.rounded)
    link = replace(link, rounding=options.rounding, nature=nature)
    counts_asked = set(options.family or ()) & set(COUNTING) and options.rounding is None
    if counts_asked and linked_sample(table, link).whole:
        return replace(link, rounding=1.0)
    return link


def _range(words: list[str] | None, flag: str) -> Limits:
    if words is None:
        return NO_LIMITS
    ends = [None if word.lower() in ("none", "inf", "") else parse_number(word) for word in words]
    return checked_limits(ends, flag)


def _requests(options: argparse.Namespace, sample: Sample) -> list[FitRequest]:
    if options.fix and not options.family:
        raise OgiveError("--fix needs --family, since parameters differ between families.")
    usual = [FitRequest.usual(family, options.shift) for family in options.family or ()]
    fixed: dict[str, Any] = assignments(options.fix)
    return [
        replace(
            request,
            method=options.method,
            fixed=fixed,
            points=options.points if request.family == "bezier" else None,
            humps=options.humps,
            masses=checked_masses(options.masses),
            limits=limits_to_cut_at(sample) if options.cut else NO_LIMITS,
        )
        for request in usual or usual_requests(sample, options.shift)
    ]


def _tested(
    candidates: tuple[Candidate, ...], sample: Sample, options: argparse.Namespace
) -> tuple[Candidate, ...]:
    def test(candidate: Candidate, resamples: int) -> Candidate:
        with suppress(OgiveError):  # a fit that cannot be tested just has no p-values
            return replace(
                candidate, assessment=assessed(candidate, sample, resamples, options.seed)
            )
        return candidate

    if options.resamples is None:
        leader = worth_testing(candidates)
        return tuple(test(c, quick_resamples(c, sample)) if c is leader else c for c in candidates)
    return tuple(
        test(c, options.resamples) if options.resamples and c.distribution else c
        for c in candidates
    )


def _row(candidate: Candidate, best: Candidate) -> tuple[str, ...]:
    name, test = candidate_name(candidate), candidate.assessment
    if candidate.distribution is None:
        return name, candidate.failure
    details = descriptions.parameter_text(candidate.distribution)
    if candidate.faults:
        details += f". Not recommended: it {fault_text(candidate.faults)}."
    return (
        name,
        candidate.method,
        f"{candidate.bic:.1f}" if compares_with(candidate, best) else "",
        mean_error_text(candidate),
        number(round(candidate.ks, 9), 3),
        number(test.p_values["ad"], 2) if test else "",
        details,
    )


def _record(candidate: Candidate) -> dict[str, Any]:
    from ogive.project.storage.codec import distribution_record

    if candidate.distribution is None:
        return {"family": candidate.request.family, "error": candidate.failure}
    names = ("method", "estimated", "loglik", "aic", "bic", "ks", "cvm", "ad", "notes")
    return {
        **distribution_record(candidate.distribution),
        **{name: getattr(candidate, name) for name in names},
        "faults": [asdict(fault) for fault in candidate.faults],
        "mean_error": candidate.mean_error,
        "ranked": candidate.is_ranked,
        "p_values": candidate.assessment and dict(candidate.assessment.p_values),
        "moments": candidate.distribution.moments()._asdict(),
    }
