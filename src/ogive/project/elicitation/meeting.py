"""What a project keeps of its experts. The field names are those of the file format."""

from dataclasses import dataclass, field
from typing import Literal

from ogive.core.elicitation.opinion import Opinion, Scale


@dataclass(frozen=True)
class Expert:
    id: str
    name: str
    opinion: Opinion = field(default_factory=Opinion)
    rationale: str = ""
    weight: float = 1.0
    carried: bool = False
    """Whether the answers are the last round's, neither changed nor confirmed since."""

    @property
    def has_spoken(self) -> bool:
        return bool(self.opinion.answers or any(self.opinion.chips) or self.rationale)


@dataclass(frozen=True)
class Revision:
    """One line of a meeting's record."""

    time: str
    expert: str
    subject: str
    before: str
    after: str


@dataclass(frozen=True)
class Round:
    """What the experts had said when a round was closed."""

    experts: tuple[Expert, ...]
    closed: str = ""
    """The time, as in a revision."""


@dataclass(frozen=True)
class Meeting:
    """The elicitation of one input. The group's consensus is kept as one more expert."""

    experts: tuple[Expert, ...] = (Expert("1", "Expert 1"),)
    consensus: Expert | None = None
    noun: str = "case"
    """What one value belongs to, as in "1 job in 20"."""
    revealed: bool = False
    adopted: str = ""
    """The id of the expert whose curve the input took, or "pool"."""
    record: tuple[Revision, ...] = ()
    rounds: tuple[Round, ...] = ()
    """The earlier ones. `experts` is the round that is open."""
    definition: str = ""
    evidence: str = ""
    kind: Literal["varies", "unknown"] = "varies"
    """Whether the quantity varies from case to case, or is one number that nobody knows."""
    scale: Scale = "number"
    parts: tuple[str, ...] = ()
    """The names of the shares, on that scale."""
    truth: float | None = None
    """Known to the facilitator alone. With it, the quantity is a seed question."""
    shows_pool: bool = False
    """A pool that is seen too soon draws the experts towards it."""
    threshold: float | None = None
    """The value of which the room has asked the chance of exceeding."""

    @property
    def everyone(self) -> tuple[Expert, ...]:
        """The experts of the open round, then those of each closed one."""
        return *self.experts, *(expert for closed in self.rounds for expert in closed.experts)

    def find(self, key: str) -> Expert | None:
        return next((e for e in (*self.experts, self.consensus) if e and e.id == key), None)


@dataclass(frozen=True)
class Workshop:
    """What all the meetings share. An expert is known across them by name."""

    title: str = ""
    panel: tuple[str, ...] = ()
    """Their order gives each expert a colour and a letter."""
    shows_names: bool = True
    """Otherwise the room and the record see letters."""
    weighting: Literal["", "global", "item"] = ""
    """Which of Cooke's weights the experts were last given, if either."""
