"""Writes the outlines of the examples and the empty pages. Run it after changing an example."""

import json

import numpy as np

import ogive
from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.project.resources import EXAMPLE_LOG, EXAMPLES, MODEL_EXAMPLES, THUMBNAILS
from ogive.project.simulation.examples import example_project

Picture = dict[str, FloatArray]
POINTS = 80


def scaled(**parts: FloatArray) -> Picture:
    top = max(part.max() for part in parts.values())
    return {name: part / top for name, part in parts.items()}


def densities(
    curves: list[Distribution], low: float, high: float, points: int = POINTS
) -> FloatArray:
    edges = np.linspace(low, high, points + 1)
    return np.array([np.diff(curve.cdf(edges)) / np.diff(edges) for curve in curves])


def fitted(values: FloatArray, family: str, bins: int, low: float, high: float) -> Picture:
    bars = np.histogram(values, bins, (low, high), density=True)[0]
    return scaled(bars=bars, curves=densities([ogive.fit(values, family).distribution], low, high))


def scatter(x: FloatArray, y: FloatArray) -> Picture:
    dots = np.column_stack([x, y])
    dots = dots[np.isfinite(dots).all(axis=1)]
    return {"dots": (dots - dots.min(axis=0)) / np.ptp(dots, axis=0)}


def rate(times: FloatArray, bins: int) -> Picture:
    counts = np.histogram(times, bins)[0].astype(float)
    centres = (np.arange(bins) + 0.5) / bins
    weights = np.exp(-(((np.linspace(0, 1, POINTS)[:, None] - centres) * bins / 1.5) ** 2))
    return scaled(bars=counts, curves=np.array([weights @ counts / weights.sum(axis=1)]))


def model_inputs(kind: str) -> Picture:
    curves = [item.required_distribution() for item in example_project(kind).inputs]
    smooth = [curve for curve in curves if not curve.discrete]
    high = max(float(curve.ppf(0.97)) for curve in smooth)
    if counts := [curve for curve in curves if curve.discrete]:
        bars = densities(counts[:1], -0.5, 5.5, 6)[0]
        return scaled(bars=bars, curves=densities(smooth, 0, 5.5))
    heights = densities(smooth, 0, high)
    # The square root of the peak evens the curves out, so that a narrow one flattens no other.
    return scaled(curves=heights / np.sqrt(heights.max(axis=1, keepdims=True)))


def examples() -> dict[str, Picture]:
    geyser, failures, air, coal = (ogive.read_table(example.path) for example in EXAMPLES)
    pictures = (
        fitted(geyser["eruptions"], "bezier", 20, 1.4, 5.4),
        fitted(failures["hours"], "exponential", 10, 0, 500),
        scatter(air["temp"], air["ozone"]),
        rate(coal["year"], 16),
    )
    named = {example.file: picture for example, picture in zip(EXAMPLES, pictures, strict=True)}
    named[EXAMPLE_LOG.file] = rate(ogive.read_table(EXAMPLE_LOG.path)["End"] % 86_400, 30)
    return named | {kind: model_inputs(kind) for kind in MODEL_EXAMPLES}


def empty_pages() -> dict[str, Picture]:
    rng = np.random.default_rng(1)
    x, noise = rng.normal(size=(2, 150))
    gammas = [ogive.distribution("gamma", shape=k, scale=4 / k**0.8) for k in (3, 4, 6)]
    normals = [ogive.distribution("normal", mean=mean, sd=1) for mean in (0, 2, 3.5)]
    widths = [ogive.distribution("normal", mean=0, sd=sd) for sd in (1.4, 0.6)]
    hours = np.concatenate([rng.normal(9, 1.5, 900), rng.normal(15, 2, 1500)])
    series = 2.5 + np.convolve(noise[:50], np.ones(5) / 2.5, "valid")
    return {
        "curve": fitted(gammas[1].ppf((np.arange(400) + 0.5) / 400), "gamma", 18, 0, 16),
        "series": scaled(curves=np.array([series.clip(0)])),
        "correlation": scatter(x, x + 0.6 * noise),
        "arrivals": rate(hours, 24),
        "posterior": scaled(curves=densities(gammas, 0, 16)),
        "process": {"loads": np.array([0.4, 0.95, 0.6])},
        "uncertainty": scaled(curves=densities(widths, -4.5, 4.5)),
        "decide": scaled(curves=densities(normals, -3.5, 7)),
    }


def main() -> None:
    lines = []
    for name, picture in (examples() | empty_pages()).items():
        parts = {part: values.round(3).tolist() for part, values in picture.items()}
        lines.append(f'"{name}": {json.dumps(parts, separators=(",", ":"))}')
    THUMBNAILS.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
