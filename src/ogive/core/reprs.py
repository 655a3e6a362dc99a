"""Short reprs, for results that a script's author looks at in a console."""

from collections.abc import Mapping

import numpy as np

_MOST_ITEMS = 6
_MOST_CHARACTERS = 200


def summary(result: object, /, **shown: object) -> str:
    """As in ``<Posterior draws=1000, inputs=['a', 'b']>``."""
    parts = ", ".join(f"{name}={brief(value)}" for name, value in shown.items())
    return f"<{type(result).__name__} {parts}>"


def brief(value: object) -> str:
    """Numbers to five digits, and only the start of anything long."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return f"{value:.5g}"
    if isinstance(value, Mapping):
        entries = list(value.items())[:_MOST_ITEMS]
        return _joined([f"{brief(key)}: {brief(item)}" for key, item in entries], len(value), "{}")
    if isinstance(value, list | tuple):
        return _joined(list(map(brief, value[:_MOST_ITEMS])), len(value), "[]")
    text = repr(value)
    return text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + "..."


def _joined(texts: list[str], count: int, brackets: str) -> str:
    while len(texts) > 1 and sum(map(len, texts)) > _MOST_CHARACTERS:
        texts = texts[:-1]
    if count > len(texts):
        texts = [*texts, f"... {count - len(texts)} more"]
    return brackets[0] + ", ".join(texts) + brackets[1]
