"""Lines of JSON between Ogive and another Python, whose NumPy may be of any version."""

from __future__ import annotations

import base64
import json
import sys
from array import array
from collections.abc import Mapping
from typing import IO, Any


def send(stream: IO[bytes], message: Any, rng: Any = None) -> None:
    """`rng`, wherever the message holds it, arrives as the other side's own."""

    def plain(value: Any) -> Any:
        if value is rng:
            return {"__rng__": True}
        if (
            getattr(value, "ndim", 0) == 1
            and value.dtype == "float64"
            and hasattr(value, "tobytes")
        ):
            return {"__floats__": base64.b64encode(value.tobytes()).decode()}
        if getattr(value, "ndim", 0):
            return {"__array__": value.tolist()}
        if hasattr(value, "item"):
            return value.item()
        return dict(value) if isinstance(value, Mapping) else float(value)

    stream.write(json.dumps(message, default=plain).encode() + b"\n")
    stream.flush()


def receive(stream: IO[bytes], rng: Any = None) -> Any:
    numpy = sys.modules.get("numpy")

    def rich(record: dict[str, Any]) -> Any:
        if "__floats__" in record:
            values = array("d", base64.b64decode(record["__floats__"]))
            return numpy.array(values) if numpy else values.tolist()
        if "__array__" in record:
            return numpy.array(record["__array__"]) if numpy else record["__array__"]
        return rng if "__rng__" in record else record

    if not (line := stream.readline()):
        raise EOFError
    return json.loads(line, object_hook=rich)
