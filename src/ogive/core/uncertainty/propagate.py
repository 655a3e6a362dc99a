"""`ogive.propagate`: the automatic study, on any callable."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real

from ogive.core.arguments import takes_values
from ogive.core.errors import OgiveError, OgiveWarning
from ogive.core.posterior.model import Posterior
from ogive.core.simulation.simulator import Model, Simulator
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.analysis import analysed
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.conduct import conduct
from ogive.core.uncertainty.density import response_density
from ogive.core.uncertainty.level import USUAL_LEVEL, checked_level
from ogive.core.uncertainty.records import Design, Findings

ENOUGH_EXPLAINED = 0.7


@takes_values("decisions")
def propagate(
    posterior: Posterior,
    model: Model,
    runs: int = 2000,
    seed: int = 0,
    *,
    output: str | None = None,
    decisions: Mapping[str, float] | None = None,
    level: float = USUAL_LEVEL,
    quasi_random: bool = False,
) -> Findings:
    """How uncertain the mean of `model(inputs, rng)` is, and which input is to blame.

    The model makes one replication. If it returns a dictionary, `output` picks an entry, and the
    first is the default. `level` is how sure the intervals are. `quasi_random` takes draws that
    cover the posterior evenly, which helps where the runs can use only some of them.
    """
    if not isinstance(posterior, Posterior) or not callable(model):
        raise OgiveError(
            "Pass the result of ogive.posterior, and then a function of (inputs, rng)."
        )
    if quasi_random not in (True, False):
        raise OgiveError(f"“quasi_random” must be True or False; it is {quasi_random!r}.")
    design = Design(runs=runs, quasi_random=quasi_random, level=checked_level(level))
    decisions = decisions or {}
    if not isinstance(decisions, Mapping) or not all(
        isinstance(value, Real) for value in decisions.values()
    ):
        raise OgiveError("The decisions must be a dictionary of numbers by name.")
    simulator = Simulator(posterior, model, tuple(decisions), raises=True)
    made = conduct(
        designs.begun(design, posterior, decisions, seed, plug_in=False),
        design,
        posterior,
        simulator,
        seed,
    )
    if made.failures:
        raise OgiveError(str(made.failures[0]))
    found = next(
        (each for each in analysed(made, design, posterior) if output in (None, each.output)), None
    )
    if found is None:
        raise OgiveError(f"The model has no output “{output}”; it has {', '.join(made.outputs)}.")
    if found.resolved:
        cells = Cells.of(made.scenarios, made.outputs[found.output])
        found = replace(found, density=response_density(cells))
    if doubt := _doubt_of_the_runs(found):
        warnings.warn(doubt, OgiveWarning, stacklevel=3)
        return replace(found, warnings=(*found.warnings, doubt))
    return found


def _doubt_of_the_runs(found: Findings) -> str:
    if not found.resolved:
        return (
            "The input variance is too small to resolve with these runs, so the interval is "
            "conservative and the shares are rough."
        )
    if found.explained < ENOUGH_EXPLAINED:
        return f"The shares account for only {found.explained:.0%} of the input variance."
    return ""
