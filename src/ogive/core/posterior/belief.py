"""What the user says about an input before its data are heard, as a project keeps it."""

from dataclasses import dataclass

from ogive.core.distributions.base import Distribution

KINDS = {
    "auto": (
        "Its shape and tails",
        "Recommended: the family may be wrong, and values may lie beyond those seen",
    ),
    "parametric": ("Its parameters", "The family is right, and its parameters are uncertain"),
    "averaged": ("Family and parameters", "Several families, each as likely as the data make it"),
    "nonparametric": ("Its whole shape", "No family is assumed, and nothing lies beyond the data"),
    "experts": ("Which expert is right", "Each draw takes one expert’s curve, by their weights"),
    "unknown": ("Its one true value", "One number is drawn for a whole run, not one for each case"),
    "shares": ("Its shares", "Each draw takes its shares from one expert’s Dirichlet, by weight"),
    "known": ("Nothing: known", "The curve is taken to be exactly right"),
}
ELICITED = ("experts", "unknown", "shares")


@dataclass(frozen=True)
class Belief:
    kind: str = ""
    """One of `KINDS`, or empty for the parameters of a curve that has some, and else its shape."""
    opinion: Distribution | None = None
    """The prior's best guess at the curve. None stands for the input's own."""
    worth: float = 0.0
    """How many observations that guess counts as. With 0 the prior is noninformative."""
    blocks: str | None = None
    """The column that tells each row's day or batch, if whole ones are to be resampled."""
    weights: tuple[float, ...] = ()
    """Of the experts from whom the curve was taken."""
    dirichlets: tuple[tuple[float, ...], ...] = ()
    """Each of those experts' parameters, for shares."""
    families: tuple[tuple[str, float], ...] = ()
    """Those to average over with their prior weights, if not the usual ones with equal weights."""
