"""How a student's work on a lab moves on."""

from collections.abc import Mapping
from dataclasses import replace

from ogive.core.errors import OgiveError
from ogive.project.labs.lab import Lab, Step
from ogive.project.labs.record import Entry, LabWork
from ogive.project.labs.scoring import is_right_number, number_in
from ogive.project.state import Project

LONGEST_ANSWER = 2000


def current_step(lab: Lab, work: LabWork) -> int | None:
    """The first that is neither done nor skipped."""
    return next((index for index in range(len(lab.steps)) if not work.entry(index)), None)


def followed(lab: Lab, work: LabWork, project: Project, window: Mapping[str, str]) -> LabWork:
    """With the steps ticked that are now done, and the predictions noted that are now too late."""
    while (index := current_step(lab, work)) is not None:
        step = lab.steps[index]
        if step.kind != "done" or not all(c.holds(project, window) for c in step.conditions):
            break
        work = _with(work, Entry(index))
    for index, step in enumerate(lab.steps):
        entry = work.entry(index)
        is_open = step.kind == "predict" and (not entry or entry.skipped) and index not in work.late
        if is_open and _is_shown(lab, index, project, window):
            work = replace(work, late=(*work.late, index))
    return work


def answered(lab: Lab, work: LabWork, project: Project, answer: str) -> LabWork:
    """A wrong number is refused, and may be tried again. Any other answer is final."""
    if (index := current_step(lab, work)) is None:
        return work
    step, answer = lab.steps[index], answer.strip()
    if not answer:
        raise OgiveError("Choose an answer first." if step.options else "Type an answer first.")
    if len(answer) > LONGEST_ANSWER:
        raise OgiveError(f"An answer can have {LONGEST_ANSWER:,} characters.")
    if step.kind == "number":
        _require_right(step, project, answer)
    return _with(drafted(work, index, ""), Entry(index, answer))


def drafted(work: LabWork, index: int, words: str) -> LabWork:
    others = tuple(each for each in work.drafts if each.step != index)
    return replace(work, drafts=(*others, Entry(index, words)) if words.strip() else others)


def with_drafts_given(work: LabWork) -> LabWork:
    """What a student has written is handed in, whether or not they pressed Answer."""
    for draft in work.drafts:
        if len(draft.answer.strip()) > LONGEST_ANSWER:
            raise OgiveError(f"Shorten step {draft.step + 1} to {LONGEST_ANSWER:,} characters.")
        work = _with(reopened(work, draft.step), Entry(draft.step, draft.answer.strip()))
    return replace(work, drafts=())


def skipped(lab: Lab, work: LabWork) -> LabWork:
    index = current_step(lab, work)
    return work if index is None else _with(work, Entry(index, skipped=True))


def reopened(work: LabWork, index: int) -> LabWork:
    return replace(work, entries=tuple(each for each in work.entries if each.step != index))


def _with(work: LabWork, entry: Entry) -> LabWork:
    return replace(work, entries=(*work.entries, entry))


def _is_shown(lab: Lab, prediction: int, project: Project, window: Mapping[str, str]) -> bool:
    if (index := lab.doing_after(prediction)) is None:
        return False
    step = lab.steps[index]
    return all(each.holds(project, window) for each in step.lasting or step.conditions)


def _require_right(step: Step, project: Project, answer: str) -> None:
    number_in(answer)  # which says what is wrong with it
    is_right = is_right_number(step, project, answer)
    if is_right is None:
        raise OgiveError("Your project does not show this yet. Do the steps above, or run again.")
    if not is_right:
        raise OgiveError("That is not what your project shows. Look again, and give every digit.")
