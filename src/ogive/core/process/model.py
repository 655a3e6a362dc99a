"""A process as a built-in model."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.posterior.model import Posterior
from ogive.core.process.faults import check_process
from ogive.core.process.loads import Loads, loads_of
from ogive.core.process.outputs import Outputs
from ogive.core.process.routing import Routing, classes_of
from ogive.core.process.running import History, history_of, staffing
from ogive.core.process.spec import Process
from ogive.core.process.timing import CASES, DAYS, WARM_UP_CASES, WARM_UP_DAYS, Timing, staffed_time
from ogive.core.simulation.builtin.base import BuiltIn
from ogive.core.simulation.inputs import Inputs, World
from ogive.core.wording import listed, percent

_DRAWS_FOR_STABILITY, _FEWEST_DRAWS = 100, 15
_SAFE_LOAD = 0.85


@dataclass(frozen=True)
class ProcessModel(BuiltIn):
    title = "Process"
    about = "Cases pass from station to station and wait for servers, as in a clinic or a shop."
    slots = ()

    process: Process = field(default_factory=Process)
    """With its sources by name."""
    timing: Timing = field(default_factory=Timing)
    curves: Mapping[str, Distribution] = field(default_factory=dict)
    """The point estimates of the inputs that it reads."""

    def check(self) -> None:
        check_process(self.process, self.curves, self.timing.hour > 0)

    def defaults(self, curves: Mapping[str, Distribution]) -> dict[str, float]:
        found = {team.decision: float(max(team.counts)) for team in self.process.teams_at_work}
        if self.process.arrivals in curves:
            return found | {CASES: 1000, WARM_UP_CASES: 100}
        if self.timing.cycle_days:
            return found | {DAYS: self.timing.days, WARM_UP_DAYS: self.timing.warm_up_days}
        return found

    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> dict[str, float]:
        history = self.history(inputs, rng)
        teams = zip(
            self.process.teams_at_work, staffing(self.process, inputs.decisions), strict=True
        )
        staffed = {
            team.name: staffed_time(counts, history.schedule, self.timing.hour)
            for team, counts in teams
        }
        return self._outputs.of(history, staffed)

    def history(self, inputs: Inputs, rng: np.random.Generator) -> History:
        return history_of(self.process, self.timing, inputs, rng)

    def loads(self, posterior: Posterior, decisions: Mapping[str, float], draw: int = -1) -> Loads:
        """In one draw of the posterior. Draw −1 is the point estimates."""
        curves = World(posterior, [draw] * len(posterior.factors)).distributions
        flow = posterior.flows.get(self.process.arrivals)
        return loads_of(self.process, self.timing, curves, flow, decisions, draw)

    def caution(self, posterior: Posterior, decisions: Mapping[str, float]) -> str:
        found = self._overloads(posterior, decisions), self._untied(posterior)
        return " ".join(filter(None, found))

    @cached_property
    def _outputs(self) -> Outputs:
        return Outputs(self.process, Routing.of(self.process, self.curves))

    def _overloads(self, posterior: Posterior, decisions: Mapping[str, float]) -> str:
        count = min(posterior.draws, _DRAWS_FOR_STABILITY)
        found, busiest = Counter[str](), 0.0
        for draw in range(count):
            loads = self.loads(posterior, decisions, draw)
            found.update(loads.overloaded)
            busiest = max(busiest, *loads.teams.values(), 0.0)
            if draw >= _FEWEST_DRAWS and busiest < _SAFE_LOAD:
                break
        if not found:
            return ""
        chances = [
            f"“{team}” ({percent(times / count, 2)})" for team, times in found.most_common(3)
        ]
        return (
            f"There is a chance that the servers cannot keep up at {listed(chances)}. Waits then "
            "grow with the run’s length."
        )

    def _untied(self, posterior: Posterior) -> str:
        tied = {name for group in posterior.groups for name in group.names}
        uses = self.process.uses(classes_of(self.process, self.curves))
        names = {
            source
            for source, part, _ in uses
            if (source in tied and part in ("route", "batch size"))
            or (source in posterior.series and part == "route")
        }
        if not names:
            return ""
        quoted = listed([f"“{name}”" for name in sorted(names)])
        return f"The process draws {quoted} independently, whatever correlation is set."
