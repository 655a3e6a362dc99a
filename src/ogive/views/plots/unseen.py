"""Saying how much of the data a figure leaves out."""

from dataclasses import replace

from ogive.core.data.sample import Sample
from ogive.core.wording import counted
from ogive.views.plots.layers import Figure


def noting_unseen(figure: Figure, sample: Sample | None) -> Figure:
    """A view of the bulk would hide rare, huge values, so its title counts them."""
    if not sample or sample.labels:
        return figure
    low, high = figure.x_range
    outside = (sample.values < low) | (sample.values > high)
    if figure.x_log:
        outside &= sample.values > 0  # zeros have a caption
    unseen = round(float(sample.counts[outside].sum()))
    if not unseen:
        return figure
    return replace(figure, title=f"{figure.title}, with {counted(unseen, 'value')} out of view")
