"""A process's loads at the point estimates, quickly enough to follow every edit."""

from ogive.core.posterior.rates import Flow
from ogive.core.process.loads import Loads, loads_of
from ogive.core.process.model import ProcessModel
from ogive.project.arrivals.source import Source
from ogive.project.process.slots import existing_process
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project


def usual_loads(project: Project) -> Loads:
    """Refuses a process that cannot be run, and says why."""
    process, bound, flow = existing_process(project), Bound.of(project), None
    model = bound.own
    assert isinstance(model, ProcessModel)
    if item := project.find_arrivals(process.arrivals):
        # Only the total matters, and the counts give that without a fit.
        source = Source.of(project, item)
        flow = Flow(source.process("table" if item.rates else "leemis"), source.clock)
    return loads_of(model.process, model.timing, model.curves, flow, bound.decisions)
