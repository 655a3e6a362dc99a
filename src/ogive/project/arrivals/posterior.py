"""A project's arrivals as a simulation is given them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ogive.core.posterior.cautions import Caution
from ogive.core.posterior.rates import Flow, rate_draws, volume_cautions
from ogive.core.progress import Progress
from ogive.core.randomness import stream
from ogive.project.arrivals.source import Source
from ogive.project.state import Arrivals, Project


def flow_of(project: Project, item: Arrivals, progress: Progress) -> Flow:
    source = Source.of(project, item)
    flow = Flow(source.process(progress=progress), source.clock)
    if item.known or item.rates or not (split := source.split):
        return flow
    draws = rate_draws(
        split.log.untied(),
        source.edges,
        flow.process,
        project.drawing.draws,
        stream(project.seed, "posterior", item.id),
        source.spread if item.volume_from_log else None,
    )
    return replace(flow, draws=draws)


def arrival_cautions(project: Project, flows: Mapping[str, Flow]) -> Iterator[Caution]:
    for item in project.arrivals:
        if flows[item.name].draws:
            yield from volume_cautions(item.name, flows[item.name], Source.of(project, item).spread)
