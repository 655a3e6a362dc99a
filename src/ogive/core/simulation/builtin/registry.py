"""Every built-in model by name."""

from ogive.core.process.model import ProcessModel
from ogive.core.simulation.builtin.assembly import Assembly
from ogive.core.simulation.builtin.base import BuiltIn
from ogive.core.simulation.builtin.inventory import Inventory
from ogive.core.simulation.builtin.network import Network
from ogive.core.simulation.builtin.queue import Queue

BUILT_IN: dict[str, type[BuiltIn]] = {
    "queue": Queue,
    "process": ProcessModel,
    "inventory": Inventory,
    "assembly": Assembly,
    "network": Network,
}
