"""What is said of groups: whether they differ, which to pool, and which are too small to tell."""

from collections.abc import Sequence

from ogive.core.data.groups import FEWEST_TESTED
from ogive.core.wording import counted, listed, number
from ogive.formats.tables.describe import shortened
from ogive.project.fitting.grouping import FEWEST_TO_TELL, Explanation, GroupComparison
from ogive.project.fitting.many import Fitted
from ogive.views.message import Message

UNTESTED = "Groups of censored values or intervals are fitted apart, but not tested or pooled."
_ASPECTS = {"spread": " in spread", "skew": " in shape", "tails": " in shape"}
_MOST_NAMED = 5


def comparison_text(found: GroupComparison) -> str:
    return " ".join(filter(None, [test_text(found), proposal_text(found), caution_text(found)]))


def headline(column: str, found: GroupComparison) -> str:
    if found.differ:
        return f"{column} differs by {found.by}"
    if _cannot_tell(found):
        return "Too few values to tell"
    if found.beyond_chance:
        return f"{column} differs little by {found.by}"
    return f"No sign that {found.by} matters"


def test_text(found: GroupComparison) -> str:
    if len(found.sizes) < 2:
        return f"Only one group of {found.by} has values."
    if sum(size >= FEWEST_TESTED for size in found.sizes.values()) < 2:
        return f"A test needs two groups of at least {FEWEST_TESTED} values."
    chance = "p < 0.001" if found.p_value < 0.001 else f"p = {number(found.p_value, 2)}"
    if found.differ:
        return f"The groups differ{_ASPECTS.get(found.aspect, '')} ({chance})."
    if found.beyond_chance:
        return (
            f"The groups are not all the same ({chance}), but no difference is both sure and "
            "large enough for an input of its own."
        )
    return f"The groups differ no more than chance could make them ({chance})."


def proposal_text(found: GroupComparison) -> str:
    shared = [_named(pool) for pool in found.pools if len(pool) > 1]
    if not found.differ:
        return "One input can serve them all." if shared and not _cannot_tell(found) else ""
    if not shared:
        return "Each needs an input of its own."
    if len(shared) > 3:
        return f"They fall into {len(found.pools)} pools."
    return f"Pool {'; pool '.join(shared)}."


def caution_text(found: GroupComparison) -> str:
    parts = []
    if small := found.too_small:
        verb = "has" if len(small) == 1 else "have"
        parts.append(
            f"{found.by} {_named(small)} {verb} fewer than {FEWEST_TO_TELL} values, too few to "
            "tell: pool only if you expect no difference."
        )
    if found.ungrouped:
        verb = "has" if found.ungrouped == 1 else "have"
        parts.append(f"{counted(found.ungrouped, 'value')} {verb} no {found.by}, and so no group.")
    return " ".join(parts)


def explanation_text(found: Explanation) -> str:
    if found.through:
        return f"only through {found.through}"
    if not found.matters:
        return "no clear effect"
    share = f"{found.explained:.0%}" if found.explained >= 0.01 else "under 1%"
    return f"explains {share}"


def explanations_text(found: Sequence[Explanation]) -> str:
    if not found:
        return ""
    if mattering := [each for each in found if each.matters]:
        return f"{listed([f'{each.column} {explanation_text(each)}' for each in mattering[:3]])}."
    return f"It shows no clear difference by {_named([each.column for each in found], 'or')}."


def outcome(fitted: Sequence[Fitted]) -> Message:
    failed = [each for each in fitted if each.failure]
    made = f"Made {counted(len(fitted) - len(failed), 'input')}."
    if not failed:
        return Message(f"{made} One Undo takes {'them all' if fitted[1:] else 'it'} back.")
    names = _named([f"“{each.wanted.name}”" for each in failed], width=80)
    return Message(f"{made} {names} could not be fitted. {failed[0].failure}", "warning")


def _cannot_tell(found: GroupComparison) -> bool:
    return sum(size >= FEWEST_TO_TELL for size in found.sizes.values()) < 2


def _named(names: Sequence[str], joiner: str = "and", width: int = 30) -> str:
    shown = [shortened(name, width) for name in names[:_MOST_NAMED]]
    if len(names) > _MOST_NAMED:
        shown.append(f"{len(names) - _MOST_NAMED} more")
    return listed(shown, joiner)
