"""A lab's text as far as the student has come, with how each step went."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ogive.core.wording import listed
from ogive.project.labs.lab import Lab, Step
from ogive.project.labs.scoring import Outcome

VERDICTS = {
    "open": "Not reached",
    "skipped": "– Skipped",
    "done": "✓ Done",
    "undone": "✗ Your project no longer shows this",
    "right": "✓ Right",
    "wrong": "✗ Not right",
    "predicted": "You predicted",
    "late": "✗ Predicted after the result was seen",
    "written": "✓ Written",
}
_KINDS = {
    "predict": "Predict",
    "done": "Do",
    "number": "Find",
    "choice": "Choose",
    "words": "Explain",
}


@dataclass(frozen=True)
class LabProgress:
    behind: str
    """Markdown. A link to "#3" reopens the step of that index."""
    now: str
    """Markdown: the step to do, or the lab's end."""
    step: Step | None
    finished: int
    count: str


def lab_progress(lab: Lab, outcomes: Sequence[Outcome]) -> LabProgress:
    """Steps to come are kept back, since they would give predictions away."""
    index = next((i for i, each in enumerate(outcomes) if each.state == "open"), None)
    past = [_past(lab, outcomes, i) for i, each in enumerate(outcomes) if each.state != "open"]
    behind = "\n\n".join(filter(None, [lab.opening, *past]))
    skips = sum(each.state == "skipped" for each in outcomes)
    count = f"{len(past) - skips} of {len(outcomes)}" + (f", {skips} skipped" if skips else "")
    if index is None:
        return LabProgress(behind, _ending(lab, outcomes), None, len(past) - skips, count)
    step = lab.steps[index]
    now = f"**{heading_of(step, index)}.** {step.text}"
    return LabProgress(behind, now, step, len(past) - skips, count)


def heading_of(step: Step, index: int) -> str:
    return f"{index + 1}. {_KINDS[step.kind]}"


def marks_text(outcomes: Sequence[Outcome]) -> str:
    score, most = sum(e.score for e in outcomes), sum(e.step.marks for e in outcomes)
    return f"{score:g} of {most:g} marks"


def steps_left(outcomes: Sequence[Outcome]) -> str:
    """A sentence that names them, or nothing if there are none."""
    unfinished = ("open", "skipped", "undone")
    left = [str(number) for number, each in enumerate(outcomes, 1) if each.state in unfinished]
    if len(left) > 1:
        return f"Steps {listed(left)} are left to do."
    return f"Step {left[0]} is left to do." if left else ""


def rule_of(step: Step) -> str:
    """What a student should know before an answer that cannot be taken back."""
    if step.kind == "predict":
        return "Guess before you look. You need not be right."
    return "You have one try." if step.kind == "choice" else ""


def named_controls(step: Step) -> list[str]:
    """Its bold words, the last first: an earlier one is usually the way to a later one."""
    return [words.strip("….").casefold() for words in re.findall(r"\*\*(.+?)\*\*", step.text)][::-1]


def plain(markdown: str) -> str:
    return re.sub(r"(\*\*|\*|`)(\S.*?)\1", r"\2", markdown)


def _ending(lab: Lab, outcomes: Sequence[Outcome]) -> str:
    skips = [each.step for each in outcomes if each.state == "skipped"]
    if len(skips) == len(outcomes):
        return "**Every step was skipped.** Go back to any of them above."
    if any(step.kind in ("predict", "choice") for step in skips):  # the end would give them away
        return "**Some questions are left.** Go back to them above, to see how the lab ends."
    lead = f"**{steps_left(outcomes) or 'Done.'}**"
    marks = f" You have {marks_text(outcomes)}." if any(s.marks for s in lab.steps) else ""
    return f"{lead}{marks}\n\n{lab.closing}".strip()


def _past(lab: Lab, outcomes: Sequence[Outcome], index: int) -> str:
    outcome = outcomes[index]
    verdict = f"**{VERDICTS[outcome.state]}**"
    if outcome.answer:
        verdict += ": " + _literal(outcome.answer)
    if outcome.may_retry:
        verdict += f" [{'Change' if outcome.state == 'written' else 'Go back to it'}](#{index})"
    parts = [f"**{heading_of(outcome.step, index)}.** {outcome.step.text}", verdict]
    if outcome.state == "wrong":
        parts.append(f"**The answer**: {' or '.join(outcome.step.right)}")
    parts += _reasons(lab, outcomes, index)
    return "\n\n".join(parts)


def _reasons(lab: Lab, outcomes: Sequence[Outcome], index: int) -> list[str]:
    """A prediction's reason comes under the step that shows its outcome, where the eye is."""
    if outcomes[index].state in ("skipped", "undone"):
        return []
    reasons = []
    for asked, outcome in enumerate(outcomes[: index + 1]):
        if not outcome.step.reason or outcome.state in ("open", "skipped"):
            continue
        doing = lab.doing_after(asked) if outcome.step.kind == "predict" else None
        if doing == index:
            reasons.append(f"**Was your prediction right?** {outcome.step.reason}")
        elif doing is None and asked == index:
            reasons.append(outcome.step.reason)
    return reasons


def _literal(text: str) -> str:
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
