"""What the facilitator should know of an opinion that was imported."""

from collections.abc import Iterable

from ogive.core.elicitation.curves import doubts, outcome
from ogive.core.elicitation.judgements import name_of
from ogive.core.elicitation.opinion import Opinion
from ogive.core.wording import listed


def trouble_with(opinion: Opinion) -> str:
    """Why it has no curve, or where its curve misses. Empty if all is well."""
    found = outcome(opinion)
    if found.curve:
        return doubts(opinion)
    if found.conflict:
        return f"No curve, so not in the pool. {found.conflict}"
    settled = (*opinion.given, *opinion.optional)
    missing = [name_of(key) for key in opinion.asked if key not in settled]
    return f"No curve, so not in the pool. Still to be given: {listed(missing or ['chips'])}."


def spare_answers(opinions: Iterable[Opinion]) -> str:
    spare = {name_of(key): None for o in opinions for key, _ in o.answers if key not in o.asked}
    return f"Kept, but not used by an expert’s method: {listed(list(spare))}." if spare else ""
