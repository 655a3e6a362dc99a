"""A lab's text, with the steps that are done ticked off."""

from dataclasses import dataclass

from ogive.project.labs.lab import Lab

_BRIEF_WORDS = 6


@dataclass(frozen=True)
class LabProgress:
    markdown: str
    count: str
    can_skip: bool


def lab_progress(lab: Lab, done: int) -> LabProgress:
    """Only the current step is given in full."""
    parts = [] if done else [lab.opening]
    for index, step in enumerate(lab.steps):
        if index < done:
            parts.append(f"✓ {_brief(step.text)}")
        elif index == done:
            parts.append(f"**Step {index + 1}.** {step.text}")
        else:
            parts.append(f"○ {_brief(step.text)}")
    finished = done == len(lab.steps)
    if finished:
        parts.append(f"**Done.** {lab.closing}")
    return LabProgress("\n\n".join(parts), f"{done} of {len(lab.steps)}", can_skip=not finished)


def _brief(text: str) -> str:
    words = text.replace("*", "").split()[:_BRIEF_WORDS]
    return " ".join(words).rstrip(".,:;") + "…"
