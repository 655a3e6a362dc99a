"""What the form for one input's prior shows."""

from dataclasses import dataclass

from ogive.core.distributions.base import Distribution
from ogive.core.posterior.averaging.choices import (
    CONTINUOUS,
    COUNTING,
    FLEXIBLE,
    Priors,
    checked_priors,
    usual_priors,
)
from ogive.core.posterior.belief import ELICITED
from ogive.core.posterior.subject import Subject
from ogive.project.data.observations import table_of
from ogive.project.elicitation.curves import curve_of
from ogive.project.posterior.blocks import block_columns
from ogive.project.state import Input, Project


@dataclass(frozen=True)
class BeliefFields:
    """Which parts of the form apply."""

    opinion: bool
    range: bool
    weight: bool


@dataclass(frozen=True)
class Weight:
    """The opinion's share of the evidence."""

    share: float
    text: str


@dataclass(frozen=True)
class OpinionCurve:
    key: str
    text: str
    curve: Distribution | None
    """None stands for the input's own."""


def belief_fields(subject: Subject) -> BeliefFields:
    uncertain, has_data = subject.kind != "known", bool(subject.sample)
    # Categories have no mean to hold an opinion on, and the experts have given theirs.
    if subject.curve.family == "categories" or subject.kind in ELICITED:
        return BeliefFields(opinion=False, range=False, weight=False)
    # Without data, giving a range is how a known input is made uncertain.
    return BeliefFields(
        opinion=uncertain, range=uncertain or not has_data, weight=uncertain and has_data
    )


def block_options(project: Project, item: Input) -> list[tuple[str, str, str]]:
    """What can be resampled whole: each one's column, name and meaning. The first is no block."""
    if not item.data:
        return []
    options = [("", "single values", "Each value is evidence of its own")]
    for column in block_columns(table_of(project, item.data), item.data):
        noun = "days" if column.kind == "timestamp" else "batches"
        meaning = f"If {noun} differ, their values tell less than so many separate ones"
        options.append((column.name, f"{noun} of “{column.name}”", meaning))
    return options if len(options) > 1 else []


def family_options(subject: Subject) -> list[str]:
    """Those that suit its curve, and any others that are already weighed."""
    suited = COUNTING if subject.curve.discrete else (*CONTINUOUS, *FLEXIBLE)
    return list(dict.fromkeys([*suited, *dict(subject.priors)]))


def with_family_weight(subject: Subject, family: str, weight: float) -> Priors:
    """Empty if they are the usual ones, so that a study made with those is current again."""
    weights = dict.fromkeys(family_options(subject), 0.0) | dict(subject.priors) | {family: weight}
    priors = checked_priors(weights)
    return () if priors == usual_priors(subject.curve.discrete) else priors


def opinion_weight(subject: Subject) -> Weight | None:
    """None if there are no data to weigh it against."""
    if not subject.sample:
        return None
    share = subject.belief.worth / (subject.belief.worth + subject.sample.size)
    return Weight(share, f"Opinion {share:.0%}, data {1 - share:.0%}")


def opinion_curves(project: Project, item: Input) -> list[OpinionCurve]:
    """The curves that an opinion can take, the present one among them."""
    options = [OpinionCurve("own", "this input’s curve", None)]
    meeting = item.meeting
    if meeting and (meeting.revealed or len(meeting.experts) == 1):
        for expert in meeting.experts:
            if curve := curve_of(meeting, expert.id):
                options.append(OpinionCurve(f"expert {expert.id}", expert.name, curve))
    for other in project.inputs:
        if other.distribution and other.id != item.id:
            options.append(
                OpinionCurve(other.id, f"the curve of “{other.name}”", other.distribution)
            )
    if not any(option.curve == item.belief.opinion for option in options):
        options.append(OpinionCurve("typed", "the numbers below", item.belief.opinion))
    return options
