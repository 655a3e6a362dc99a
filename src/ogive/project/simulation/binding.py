"""From a project's description of its model to something that runs."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from ogive.core.caches import remembered
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.process.model import ProcessModel
from ogive.core.process.spec import Process
from ogive.core.simulation.builtin.base import BuiltIn
from ogive.core.simulation.builtin.queue import TIME_RATIO
from ogive.core.simulation.builtin.registry import BUILT_IN
from ogive.core.simulation.formula import Formula
from ogive.core.simulation.simulator import Model, Runner, Simulator
from ogive.core.simulation.spec import OWN_KINDS, ModelSpec
from ogive.core.time_units import seconds_in
from ogive.project.posterior.basis import Basis
from ogive.project.process.binding import model_of, sources_read
from ogive.project.state import Project
from ogive.project.storage import codec
from ogive.runners import consent, loaded, locations
from ogive.runners.cluster import Cluster
from ogive.runners.command import Command
from ogive.runners.guest.watching import digest_of_file
from ogive.runners.pool import Pool
from ogive.runners.script import Script
from ogive.runners.supplying import Supplied

KINDS = {name: (kind.title, kind.about) for name, kind in BUILT_IN.items()} | OWN_KINDS


class NeedsConsent(OgiveError):
    """The model is a script or a command that the user has not yet agreed to run here."""


@dataclass(frozen=True)
class Machine:
    """Where runs are made. It changes no result, and is not part of a project."""

    workers: int = 1
    scheduler: str = ""


@dataclass(frozen=True)
class Bound:
    """A model with the inputs that feed it. Making one runs and reads nothing."""

    spec: ModelSpec
    basis: Basis
    decisions: Mapping[str, float]
    unread: frozenset[str]
    """Inputs that come along only because they are correlated with one that is read."""
    own: BuiltIn | Formula | None
    folder: str = ""

    @classmethod
    def of(cls, project: Project) -> "Bound":
        if (spec := project.model) is None or spec.kind not in KINDS:
            raise OgiveError("The project has no model yet. Choose one on the Uncertainty page.")
        names, decisions = sources(project), dict(spec.decisions)
        own: BuiltIn | Formula | None = None
        read = set(names)
        if spec.kind in BUILT_IN:
            own, read = _built_in(project, spec)
            decisions = {
                name: float(spec.decisions.get(name, usual))
                for name, usual in _defaults(project, own).items()
            }
        elif spec.kind == "formula":
            formula = _formula(
                spec.text, tuple(i.name for i in project.inputs if i.distribution), tuple(decisions)
            )
            own = formula
            read = {key for key, name in names.items() if name in formula.reads.values()}
        mates = {
            key for group in project.vectors if read & set(group.members) for key in group.members
        }
        return cls(
            spec,
            Basis.of(project, read | mates),
            decisions,
            frozenset(names[key] for key in (mates - read) & set(names)),
            own,
            project.folder,
        )

    @property
    def digest(self) -> str:
        spec, layout = self.spec, []
        if isinstance(self.own, ProcessModel):
            layout = [asdict(self.own.process), asdict(self.own.timing)]
        return digest_of(
            _basis_digest(self.basis),
            spec.kind,
            sorted(spec.roles.items()),
            spec.given_text,
            spec.variates,
            list(self.decisions.items()),
            *layout,
        )

    @property
    def script_digest(self) -> str:
        """Empty if there is no script, or it is not on this machine."""
        if self.spec.kind != "script":
            return ""
        digest = digest_of_file(locations.script_path(self.spec, self.folder))
        python = locations.python_path(self.spec, self.folder)
        return digest_of(digest, python) if digest and python else digest

    def changed_files(self, files: Mapping[str, str]) -> list[str]:
        """Of those that runs loaded. A result that came here without its model still stands."""
        if self.spec.kind == "script":
            is_here = bool(self.script_digest)
        else:
            is_here = any(Path(name).exists() for name in files)
        return loaded.changed(files) if is_here else []

    def model(self) -> Model:
        spec = self.spec
        if self.own:
            return self.own
        if spec.kind == "table":
            raise OgiveError(
                "This model runs in another program. Export its runs, and import their outputs."
            )
        model = self._users_code()
        if not consent.is_allowed(spec, self.folder):
            raise NeedsConsent(
                f"This would run {consent.described(spec, self.folder)}, which can do anything "
                "that you can on this machine."
            )
        return model

    def _users_code(self) -> Script | Command:
        spec, folder = self.spec, self.folder
        if spec.kind == "command":
            return _command(spec, folder)
        python = locations.python_path(spec, folder)
        return Script.read(locations.script_path(spec, folder), folder, python)

    @contextmanager
    def runner(self, posterior: Posterior, machine: Machine) -> Iterator[Runner]:
        simulator = Simulator(posterior, self.model(), tuple(self.decisions))
        limit = self.spec.time_limit
        if machine.scheduler:
            with Cluster(machine.scheduler, limit) as cluster:
                if isinstance(simulator.model, Script):
                    yield Supplied(cluster, simulator, simulator.model, limit)
                else:
                    cluster.load(simulator)
                    yield cluster
        elif self.spec.runs_code or machine.workers > 1:
            with Pool(simulator, machine.workers, limit) as pool:
                yield pool
        else:
            yield simulator


def sources(project: Project) -> dict[str, str]:
    """The names, by id, of what can feed a model."""
    return {i.id: i.name for i in project.inputs if i.distribution} | {
        a.id: a.name for a in project.arrivals
    }


def time_units(project: Project) -> tuple[str, str] | None:
    """Of a queue's arrivals and its service. None for another model, or one that lacks them."""
    if not (spec := project.model) or spec.kind != "queue":
        return None
    units = {i.id: i.unit for i in project.inputs} | {a.id: a.unit for a in project.arrivals}
    slots = BUILT_IN[spec.kind].slots
    found = [units[key] for slot in slots for key in spec.roles.get(slot.name, ()) if key in units]
    return (found[0], found[1]) if len(found) == 2 else None


def time_ratio(project: Project) -> float | None:
    """A queue's service units in one unit of its arrivals, if their names tell."""
    arrival, service = (unit.casefold().rstrip(".") for unit in time_units(project) or ("", ""))
    if (first := seconds_in(arrival)) and (second := seconds_in(service)):
        return first / second
    return 1 if arrival and arrival == service else None


def code_files(project: Project) -> list[str]:
    """The script or the files that the command names, and what their runs have loaded."""
    spec, folder = project.model, project.folder
    results = (project.study, project.exploration, project.contest)
    files = [name for result in results if result for name in result.loaded]
    if spec and spec.kind == "script" and spec.text:
        files.append(locations.script_path(spec, folder))
    elif spec and spec.kind == "command":
        with suppress(OgiveError):  # a command that is half typed names nothing yet
            files += _command(spec, folder).named_files().values()
    return files


def digest_of(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


_formula = remembered(4)(Formula.parse)


@remembered(8)
def _basis_digest(basis: Basis) -> str:
    tables = hashlib.sha256()
    for dataset in basis.project.datasets:
        for column in dataset.table.columns:
            tables.update(column.values.tobytes())
    return digest_of(
        codec.encode(replace(basis.project, datasets=()), brief=True)[0],
        basis.locks,
        tables.hexdigest(),
    )


def _command(spec: ModelSpec, folder: str) -> Command:
    return Command.of(locations.command_words(spec, folder), spec.variates, folder)


def _built_in(project: Project, spec: ModelSpec) -> tuple[BuiltIn, set[str]]:
    """With the ids of what it reads."""
    if spec.kind == "process":
        process = model_of(project, spec.process or Process())
        return process, sources_read(project, process)
    names = sources(project)
    roles = {
        slot: tuple(names[key] for key in keys if key in names) for slot, keys in spec.roles.items()
    }
    model = BUILT_IN[spec.kind](roles, spec.text)
    model.check()
    return model, {key for keys in spec.roles.values() for key in keys}


def _defaults(project: Project, model: BuiltIn) -> dict[str, float]:
    found = model.defaults({i.name: i.distribution for i in project.inputs if i.distribution})
    if TIME_RATIO in found:
        found[TIME_RATIO] = time_ratio(project) or 1
    return found
