"""A simulation model as a project keeps it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ogive.core.process.spec import Process

OWN_KINDS = {
    "formula": ("A formula", "Arithmetic over the inputs’ names"),
    "script": ("A Python function", "In a file of yours; SimPy works"),
    "command": ("An external command", "Any program that reads a file and prints numbers"),
    "table": (
        "Arena, Simio or the like",
        "Export the runs, make them there, and import the outputs",
    ),
}


@dataclass(frozen=True)
class ModelSpec:
    kind: str
    """A built-in model's name, or one of `OWN_KINDS`."""
    roles: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For a built-in model, the ids of the inputs in each of its slots."""
    decisions: Mapping[str, float] = field(default_factory=dict)
    text: str = ""
    """The formula, the script's path, the command line, or a network's precedences."""
    time_limit: float = 60.0
    """Seconds for one run of a script or a command."""
    variates: int = 0
    """How many values of each input another program is given for a run."""
    python: str = ""
    """The Python that a script runs in, if not Ogive's own."""
    owner: str = field(default="", compare=False)
    """Tells this project's code from another's at the same path, for consent."""
    rewritten: tuple[str, ...] = field(default=(), compare=False)
    """`text` as it was given and as it became, if saving has made its paths relative."""
    process: Process | None = None
    as_built: str = field(default="", compare=False)
    """A digest of the process as a log gave it, by which one that nobody has edited is known."""

    @property
    def given_text(self) -> str:
        """Results go by this, so that saving in another folder leaves them current."""
        return self.rewritten[0] if self.rewritten[1:] == (self.text,) else self.text

    @property
    def runs_code(self) -> bool:
        return self.kind in ("script", "command")
