"""What a form holds. Both kinds of form are written from this and from nothing else."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Question:
    key: str
    label: str
    text: str
    unit: str = ""
    last: str = ""
    """What this expert answered before."""


@dataclass(frozen=True)
class Stamp:
    """What was asked. It comes back with the answers, since the project may change meanwhile."""

    id: str
    quantity: str
    unit: str
    round: int
    method: str
    scale: str
    parts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Rule:
    """One answer must be below another."""

    lower: str
    upper: str
    may_tie: bool
    complaint: str


@dataclass(frozen=True)
class Section:
    """The questions about one quantity."""

    stamp: Stamp
    definition: str
    evidence: str
    noun: str
    """What one value belongs to; empty if the quantity is one unknown number."""
    questions: tuple[Question, ...]
    rules: tuple[Rule, ...]
    last_title: str = ""
    last_rationale: str = ""


@dataclass(frozen=True)
class Form:
    title: str
    expert: str
    invitation: str
    sections: tuple[Section, ...]


RATIONALE = "Why do you think so? Say what evidence or experience you relied on."
