"""A lab's text at the step that the student has reached."""

from dataclasses import dataclass

from ogive.project.labs.lab import Lab


@dataclass(frozen=True)
class LabProgress:
    markdown: str
    count: str
    can_skip: bool


def lab_progress(lab: Lab, done: int) -> LabProgress:
    """Only the current step is given, since the pane is small."""
    count = f"{done} of {len(lab.steps)}"
    if done == len(lab.steps):
        return LabProgress(f"**Done.** {lab.closing}", count, can_skip=False)
    step = f"**Step {done + 1}.** {lab.steps[done].text}"
    return LabProgress(step if done else f"{lab.opening}\n\n{step}", count, can_skip=True)
