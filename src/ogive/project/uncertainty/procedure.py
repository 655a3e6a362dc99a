"""How a project went from its data to its posterior, so that fresh data can go the same way."""

from ogive.core.arrays import IntArray
from ogive.core.data.masses import masses_of
from ogive.core.distributions.registry import COMPOSED
from ogive.core.fitting.request import FitRequest
from ogive.core.posterior.subject import Subject
from ogive.core.progress import Progress
from ogive.core.uncertainty.fresh_data import Recorder
from ogive.core.uncertainty.refitting import ArrivalsProcedure, InputProcedure
from ogive.core.uncertainty.repetition import Procedure
from ogive.project.arrivals.source import Source
from ogive.project.data.observations import table_of
from ogive.project.fitting.edits import has_own_curve
from ogive.project.posterior.basis import Basis, posterior_of
from ogive.project.posterior.blocks import blocks_of, proposed_blocks
from ogive.project.state import Input, Project


def procedure_of(project: Project, basis: Basis, progress: Progress) -> Procedure:
    """`project` tells how the curves of `basis` were chosen."""
    posterior, subjects = posterior_of(basis, progress), basis.subjects
    inputs = {}
    for subject in subjects:
        item = project.input(subject.name)
        if not (subject.sample and item.data):
            continue
        series = posterior.series.get(item.name)
        candidates = item.comparison.candidates if item.comparison else ()
        inputs[item.name] = InputProcedure(
            Recorder(
                subject, subject.sample, item.data.rounding, series, _days(project, item, subject)
            ),
            _chosen_request(item, subject) if has_own_curve(item) else None,
            any(each.request.shift and each.request.is_plain for each in candidates),
            item.autocorrelation_measure,
        )
    arrivals = {}
    for process in basis.project.arrivals:
        source, flow = Source.of(project, process), posterior.flows[process.name]
        if flow.draws and source.split:
            form = source.form(process.method)
            arrivals[process.name] = ArrivalsProcedure(
                source.split.log, form, flow, source.edges, process.volume_from_log
            )
    return Procedure(posterior, subjects, inputs, arrivals, project.drawing.sampler)


def _days(project: Project, item: Input, subject: Subject) -> IntArray | None:
    """Days that differ do so in fresh data too, whether or not the posterior knows of them."""
    if item.data and (column := proposed_blocks(project, item)):
        return blocks_of(table_of(project, item.data), item.data, column)
    return subject.blocks


def _chosen_request(item: Input, subject: Subject) -> FitRequest:
    """A shaped curve cannot be shaped again, so its family is fitted."""
    curve = subject.curve
    for candidate in item.comparison.candidates if item.comparison else ():
        if candidate.distribution == curve:
            return candidate.request
    if curve.family in (*COMPOSED, "pool"):
        masses = masses_of(subject.sample) if subject.sample else ()
        return FitRequest("empirical", masses=masses, tail=True)
    return FitRequest(curve.family, shift=bool(curve.parameters.get("shift")))
