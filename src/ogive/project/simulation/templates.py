"""The scripts that a user can start from."""

from ogive.core.errors import OgiveError
from ogive.project.resources import RESOURCES
from ogive.project.simulation.binding import sources
from ogive.project.simulation.edits import chosen
from ogive.project.state import Project


def plain_template(_: Project) -> str:
    return (RESOURCES / "models" / "template.py").read_text("utf-8")


def simpy_example(project: Project) -> str:
    """With the inputs that the built-in queue has, or would be given."""
    names, queue = sources(project), chosen(project, "queue").model
    assert queue
    fed = [names[key] for keys in queue.roles.values() for key in keys if key in names]
    curves = [item.name for item in project.inputs if item.distribution]
    if not curves:
        raise OgiveError(
            "The example needs an input for its service times. Fit or shape one first."
        )
    arrivals, service = fed if len(fed) == 2 else (None, curves[0])
    text = (RESOURCES / "models" / "simpy_queue.py").read_text("utf-8")
    usual = 'ARRIVALS, SERVICE = "time between arrivals", "service time"'
    return text.replace(usual, f"ARRIVALS, SERVICE = {arrivals!r}, {service!r}")
