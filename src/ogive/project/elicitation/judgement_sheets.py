"""The judgements of one quantity, from a file that is imported on its own tab."""

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.formats.tables.files.source import Source
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.elicitation.remote.entries import LAYOUT, not_understood, read_entries
from ogive.project.elicitation.remote.opinions import opinion_of
from ogive.project.elicitation.remote.troubles import spare_answers, trouble_with

__all__ = ["LAYOUT", "left_out", "read_experts"]

_NEW = Meeting()


def read_experts(
    source: Source, progress: Progress = no_progress, meeting: Meeting = _NEW
) -> tuple[list[Expert], list[str]]:
    """The experts, and the headings that were not understood."""
    found = read_entries(source, progress)
    subjects = {(entry.quantity.casefold(), entry.round) for entry in found.entries}
    if len(subjects) > 1 or any(entry.stamp for entry in found.entries):
        raise OgiveError(
            f"“{source.name}” is a form, or has several quantities or rounds. Import it on the "
            "Workshop page, under Forms and answers."
        )
    weights = {expert.name: expert.weight for expert in meeting.experts}
    experts = []
    for done, entry in enumerate(found.entries):
        progress(done / len(found.entries))
        if entry.problem:
            raise OgiveError(entry.problem)
        opinion = opinion_of(entry, meeting, meeting.experts[0].opinion)
        trouble_with(opinion)  # fits the curve here, so that the window need not
        weight = weights.get(entry.expert, 1.0) if entry.weight is None else entry.weight
        experts.append(Expert("", entry.expert, opinion, entry.rationale, weight))
    return experts, found.ignored


def left_out(experts: list[Expert], headings: list[str]) -> str:
    """Sentences on whose curve is missing or misses, and what no curve uses, each after a space."""
    sentences = [f"{e.name}: {trouble}" for e in experts if (trouble := trouble_with(e.opinion))]
    if headings:
        sentences.append(not_understood(headings))
    sentences.append(spare_answers([expert.opinion for expert in experts]))
    return "".join(f" {sentence}" for sentence in sentences if sentence)
