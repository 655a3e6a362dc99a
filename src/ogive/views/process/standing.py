"""How a process stands: its fault or its loads, and what its study lays at each station."""

import math
from dataclasses import dataclass

from ogive.core.errors import OgiveError
from ogive.core.process.loads import Loads
from ogive.core.process.outputs import MEAN_WAIT
from ogive.core.process.spec import Process
from ogive.core.uncertainty.records import Findings
from ogive.core.wording import listed
from ogive.project.process.slots import ARRIVES, existing_process, slots_of, source_in
from ogive.project.process.usual_loads import usual_loads
from ogive.project.state import Project, Study
from ogive.project.uncertainty import studies
from ogive.views.process.flows import Flows
from ogive.views.uncertainty.warnings import some_of

_LEAST_EXPLAINED = 0.05
"""With less, every station would seem blameless."""


@dataclass(frozen=True, eq=False)
class Standing:
    project: Project
    process: Process
    flows: Flows
    loads: Loads | None
    fault: str
    """Why there are no loads."""

    @classmethod
    def of(cls, project: Project) -> "Standing":
        process = existing_process(project)
        flows = Flows.of(project, process)
        try:
            return cls(project, process, flows, usual_loads(project), "")
        except OgiveError as error:
            return cls(project, process, flows, None, str(error))

    def inputs_at(self) -> dict[str, set[str]]:
        """The names of each station's inputs, and of the arrivals'."""
        project, found = self.project, dict[str, set[str]]()
        for slot in slots_of(self.process):
            key, names = source_in(self.process, slot), found.setdefault(slot.station, set())
            if item := project.find_input(key) or project.find_arrivals(key):
                names.add(item.name)
        return found

    def at_fault(self) -> list[str]:
        """The stations that the fault names, by themselves or by their teams or inputs."""
        if not self.fault:
            return []
        stations = self.process.stations
        for names in (
            {each.name: {each.name} for each in stations},
            {each.name: {each.team} for each in stations},
            self.inputs_at(),
        ):
            if found := [at for at in names if any(f"“{n}”" in self.fault for n in names[at])]:
                return found
        return [ARRIVES]

    def overload(self) -> str:
        """A sentence, if any team cannot keep up."""
        if not self.loads or not self.loads.overloaded:
            return ""
        loads = self.loads.teams
        teams = sorted(self.loads.overloaded, key=lambda name: -loads[name])
        named = [f"{self._team_words(name)} (load {load_text(loads[name])})" for name in teams[:4]]
        if teams[4:]:
            named.append(f"{len(teams) - 4} more")
        return (
            f"The servers cannot keep up at {listed(named)}, so waits grow for as long as a run "
            "lasts."
        )

    def _team_words(self, team: str) -> str:
        served = [f"“{each.name}”" for each in self.process.stations if each.team == team]
        return some_of(served)


@dataclass(frozen=True, eq=False)
class Result:
    """What a study of the process found, for the project's chosen output."""

    study: Study
    found: Findings
    stale: bool

    @classmethod
    def of(cls, project: Project, study: Study | None) -> "Result | None":
        outputs = {found.output: found for found in study.findings} if study else {}
        if not study or MEAN_WAIT not in outputs:  # it is of another kind of model
            return None
        found = outputs.get(project.questions.output, study.findings[0])
        return cls(study, found, not studies.is_current(study, project))

    def shares(self, standing: Standing) -> dict[str, float]:
        """By station, of those that have an uncertain input."""
        shares = self.found.shares
        if (
            not self.found.resolved
            or self.found.explained * sum(shares.values()) < _LEAST_EXPLAINED
        ):
            return {}
        return {
            station: sum(self.parts(names).values())
            for station, names in standing.inputs_at().items()
            if names & set(shares)
        }

    def parts(self, names: set[str]) -> dict[str, float]:
        """The shares of those of these inputs that have one, the largest first."""
        shares = self.found.shares
        own = sorted(names & set(shares), key=lambda name: (-shares[name], name))
        return {name: self.found.explained * shares[name] for name in own}


def load_text(load: float) -> str:
    """It never rounds up to 100%, which would say that the servers cannot keep up."""
    if not math.isfinite(load):
        return "endless"
    if 0 < load < 0.005:
        return "<1%"
    return f"{min(load, 0.99) if load < 1 else load:,.0%}"
