"""What a project holds. The field names are those of the file format."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ogive.core.arrivals.calendar import Calendar
from ogive.core.data.findings import Checks
from ogive.core.data.nature import Nature
from ogive.core.decision.records import Questions, SavedSelection
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.dependence.records import Expectation, Surface
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.posterior.belief import Belief
from ogive.core.reprs import summary
from ogive.core.shaping.pins import Pin
from ogive.core.simulation.spec import ModelSpec
from ogive.core.uncertainty.records import Design, Findings, Runs
from ogive.core.wording import listed
from ogive.formats.tables.exclusions import Exclusion
from ogive.formats.tables.origin import Origin
from ogive.formats.tables.recipe import Step, Subset
from ogive.formats.tables.spellings import Respelling
from ogive.formats.tables.table import Table
from ogive.project.data.renewal_record import Appended, Renewal
from ogive.project.elicitation.meeting import Meeting, Workshop
from ogive.project.labs.record import LabWork
from ogive.project.report import ReportSettings


@dataclass(frozen=True)
class Dataset:
    id: str
    name: str
    table: Table
    credit: str = ""
    origin: Origin | None = None
    """The file and how it was read, so that it can be read again."""
    steps: tuple[Step, ...] = ()
    """What made `table` from that reading."""
    links: "tuple[DataLink, ...]" = ()
    """The columns that have been given counts, upper ends or a censoring flag."""
    parent: str = ""
    """The data set that it was made from, whose `steps` begin its own."""
    exclusions: tuple[Exclusion, ...] = ()
    """The rows that `table` lacks. They go after the steps, so gaps beside them stay true."""
    whole: Table | None = None
    """The table with those rows, if there are exclusions."""
    appended: tuple[Appended, ...] = ()
    renewal: Renewal | None = None
    respellings: tuple[Respelling, ...] = ()
    """The categories that are read as others, in new files too."""

    @property
    def all_rows(self) -> Table:
        return self.table if self.whole is None else self.whole

    def __repr__(self) -> str:
        return summary(self, name=self.name, table=self.table)


@dataclass(frozen=True)
class DataLink:
    """Where an input's observations are."""

    dataset: str
    column: str
    counts: str | None = None
    """The column that says how often each row's value occurred."""
    upper: str | None = None
    """The column of intervals' upper ends, `column` then holding their lower ends."""
    flag: str | None = None
    """The column that marks right-censored values."""
    flag_means: Literal["censored", "observed"] = "censored"
    """What a 1 in that column says."""
    rounding: float | None = None
    """The step to which values were rounded: 0 to take them as exact, None to let Ogive judge."""
    nature: Nature = field(default_factory=Nature)
    """What the user has said of the quantity. Without a kind, the column's may tell."""
    where: tuple[Subset, ...] = ()
    """The rows that are the input's, such as those of one class. With none, all are."""


@dataclass(frozen=True)
class Comparison:
    """Finished fits, best first, and the data they were made from."""

    basis: DataLink
    """It names no data set once the rows have changed."""
    candidates: tuple[Candidate, ...]
    checks: Checks = field(default_factory=Checks)


@dataclass(frozen=True)
class Input:
    """One random quantity of the user's simulation."""

    id: str
    name: str
    unit: str = ""
    data: DataLink | None = None
    distribution: Distribution | None = None
    origin: str = ""
    """How the distribution came about, as a phrase."""
    edited: bool = False
    """Whether it has been reshaped by hand since."""
    percentiles: tuple[float, ...] = (5.0, 50.0, 95.0)
    comparison: Comparison | None = None
    bins: int | None = None
    """Of its histogram, if the user has chosen."""
    meeting: Meeting | None = None
    autocorrelations: tuple[float, ...] = ()
    """From lag 1. With any, the input is an ARTA series."""
    autocorrelation_measure: str = "spearman"
    belief: Belief = field(default_factory=Belief)
    pins: tuple[Pin, ...] = ()
    """What a drag of its curve holds still."""
    lost_data: DataLink | None = None
    """Its link while the newest file has too few rows for it. The next file may have enough."""

    def __repr__(self) -> str:
        return summary(self, name=self.name, unit=self.unit, distribution=self.distribution)

    @property
    def is_handmade(self) -> bool:
        return self.edited or bool(self.meeting and self.meeting.adopted)

    @property
    def fits_are_stale(self) -> bool:
        return self.comparison is not None and self.comparison.basis != self.data

    @property
    def axis_label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def provenance(self) -> str:
        return f"{self.origin}, then reshaped by hand" if self.edited else self.origin

    def required_distribution(self) -> Distribution:
        if self.distribution is None:
            raise OgiveError(f"“{self.name}” has no distribution yet. Fit or shape one first.")
        return self.distribution


@dataclass(frozen=True)
class Tail:
    """A vine's pair that is not normal."""

    first: str
    second: str
    shape: PairShape


@dataclass(frozen=True)
class SameSide:
    """An expert's chance that two inputs are both above their medians, or both below."""

    first: str
    second: str
    chance: float


@dataclass(frozen=True)
class Group:
    """Inputs that are drawn together. An input belongs to at most one."""

    id: str
    members: tuple[str, ...]
    target: tuple[tuple[float, ...], ...]
    measure: str = "pearson"
    model: Literal["norta", "vine", "johnson", "stanfield", "bezier"] = "norta"
    vine: Literal["C", "D"] = "C"
    tails: tuple[Tail, ...] = ()
    shares_rows: bool = True
    """Whether its columns were observed together, so that the posterior can pair them."""
    surface: Surface | None = None
    """What draws a Bézier pair. Its target then only reports its Spearman correlation."""
    prior: Expectation | None = None
    said: tuple[SameSide, ...] = ()
    """For the record. It is `target` that is used."""


@dataclass(frozen=True)
class Arrivals:
    """An arrival process. Its fit follows from these settings and is made again when needed."""

    id: str
    name: str
    dataset: str = ""
    """Empty for a rate that was drawn by hand."""
    column: str = ""
    counts: str | None = None
    calendar: Calendar = field(default_factory=Calendar)
    unit: str = "h"
    method: str = "leemis"
    interval: float | None = None
    cycles: tuple[float, ...] | None = None
    periods: tuple[float, ...] | None = None
    degree: int | None = None
    """These four are chosen from the data where they are None."""
    rates: tuple[float, ...] = ()
    """The rate table, once it is other than the observed rates."""
    volume_cv: float = 0.0
    known: bool = False
    """Whether its rates are taken to be exactly right."""
    volume_from_log: bool = False
    """Whether `volume_cv` is the log's estimate: it then follows the calendar, and is uncertain."""


@dataclass(frozen=True)
class Drawing:
    """How the posterior is drawn. The draws follow from the seed, and are not kept."""

    draws: int = 1000
    coupling: str = "joint"
    sampler: str = ""


@dataclass(frozen=True, eq=False)
class Study:
    """Runs of the model under the posterior, finished or not, and what they show."""

    basis: str
    """A digest of the inputs and the model. If they no longer give it, the study is stale."""
    script: str
    """A digest of the script, if the model is one."""
    design: Design
    runs: Runs
    findings: tuple[Findings, ...] = ()
    known: tuple[str, ...] = ()
    """What was treated as known."""
    caution: str = ""
    fingerprint: tuple[float, ...] = ()
    """Of the posterior's draws, which the runs refer to only by number."""
    loaded: Mapping[str, str] = field(default_factory=dict)
    """Digests of the user's files that the runs loaded, by path."""

    def __repr__(self) -> str:
        return summary(
            self,
            design=self.design.kind,
            runs=len(self.runs.scenarios),
            outputs=[found.output for found in self.findings],
        )


@dataclass(frozen=True)
class SetAside:
    """A model that another kind has replaced, kept for when the user comes back to it."""

    model: ModelSpec
    maximize: bool


@dataclass(frozen=True)
class Project:
    seed: int = 1
    datasets: tuple[Dataset, ...] = ()
    inputs: tuple[Input, ...] = ()
    vectors: tuple[Group, ...] = ()
    """The groups, under their name in the file format."""
    arrivals: tuple[Arrivals, ...] = ()
    drawing: Drawing = field(default_factory=Drawing)
    model: ModelSpec | None = None
    design: Design = field(default_factory=Design)
    study: Study | None = None
    questions: Questions = field(default_factory=Questions)
    exploration: Study | None = None
    """Runs across the ranges of the decision parameters."""
    contest: SavedSelection | None = None
    """The selection, under its name in the file format."""
    ids_used: int = 0
    """Ids key the random streams, so none is ever given out twice."""
    set_aside: tuple[SetAside, ...] = ()
    workshop: Workshop = field(default_factory=Workshop)
    report: ReportSettings = field(default_factory=ReportSettings)
    lab: LabWork | None = None
    folder: str = field(default="", compare=False)
    """Where its file is, and so where its model runs. It is not saved."""

    def find_input(self, key: str) -> Input | None:
        return next((item for item in self.inputs if item.id == key), None)

    def find_group(self, key: str) -> Group | None:
        return next((item for item in self.vectors if item.id == key), None)

    def find_arrivals(self, key: str) -> Arrivals | None:
        return next((item for item in self.arrivals if item.id == key), None)

    @property
    def names(self) -> list[str]:
        """Of the inputs and the arrival processes, which a model tells apart by name."""
        return [item.name for item in self.inputs] + [item.name for item in self.arrivals]

    def group_of(self, member: str) -> Group | None:
        return next((item for item in self.vectors if member in item.members), None)

    # The first release's names, which programs may call on an opened project.
    find_vector, vector_of = find_group, group_of

    def __repr__(self) -> str:
        return summary(
            self,
            inputs=self.names,
            data=[each.name for each in self.datasets],
            model=self.model and self.model.kind,
            seed=self.seed,
        )

    def find_dataset(self, key: str) -> Dataset | None:
        return next((item for item in self.datasets if item.id == key), None)

    def input(self, name: str) -> Input:
        """The input with this name."""
        for item in self.inputs:
            if item.name == name:
                return item
        names = listed([f"“{known}”" for known in self.names]) or "none"
        raise OgiveError(f"There is no input “{name}”. The project has {names}.")
