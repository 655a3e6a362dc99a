"""Which of an input's tabs to show."""

from ogive.project.state import Input


def opening_tab(item: Input | None) -> str:
    """The tab where its curve was made or, without a curve, can be."""
    if item is None or item.edited:
        return "shape"
    if item.meeting:
        return "elicit"
    if item.data and (item.comparison or not item.distribution):
        return "fit"
    return "shape"
