"""A project as plain JSON data and named arrays, and back."""

import math
from collections.abc import Callable
from typing import Any, get_origin

import cattrs
import numpy as np
from numpy.typing import NDArray

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.parameters import Role
from ogive.core.distributions.registry import distribution
from ogive.project.state import Project

Arrays = dict[str, NDArray[Any]]


def encode(project: object, brief: bool = False) -> tuple[dict[str, Any], Arrays]:
    """`brief` leaves defaults out, so that a field added later changes nothing."""
    arrays: Arrays = {}
    names: dict[int, str] = {}

    def keep(array: NDArray[Any]) -> dict[str, str]:
        name = names.setdefault(id(array), f"arrays/{len(names)}.npy")
        arrays[name] = array
        return {"array": name}

    converter = cattrs.Converter(omit_if_default=brief)
    converter.register_unstructure_hook_func(_is_array, keep)
    converter.register_unstructure_hook(Distribution, distribution_record)
    # JSON has no infinity, and float() reads these words back.
    converter.register_unstructure_hook(float, lambda x: float(x) if math.isfinite(x) else str(x))
    record = converter.unstructure(project)
    if isinstance(project, Project):
        record.pop("folder", None)
    return record, arrays


def decode(record: dict[str, Any], load: Callable[[str], NDArray[Any]]) -> Project:
    converter = cattrs.Converter(detailed_validation=False)
    converter.register_structure_hook_func(_is_array, lambda value, _: load(value["array"]))
    converter.register_structure_hook(Distribution, lambda value, _: _from_record(value))
    return converter.structure(record, Project)


def distribution_record(value: Distribution) -> dict[str, Any]:
    parameters = value.parameters
    for declared in value.declared():
        held = parameters[declared.name]
        if declared.role is Role.CURVES:
            parameters[declared.name] = list(map(distribution_record, held))
        elif declared.role is Role.CURVE:
            parameters[declared.name] = distribution_record(held)
        elif declared.role is Role.LIMIT and math.isinf(held):  # the default, which JSON lacks
            del parameters[declared.name]
    return {"family": value.family, "parameters": parameters}


def _from_record(record: dict[str, Any]) -> Distribution:
    parameters = dict(record["parameters"])
    if "components" in parameters:
        parameters["components"] = list(map(_from_record, parameters["components"]))
    if "curve" in parameters:
        parameters["curve"] = _from_record(parameters["curve"])
    return distribution(record["family"], **parameters)


def _is_array(annotation: Any) -> bool:
    return annotation is np.ndarray or get_origin(annotation) in (np.ndarray, NDArray)
