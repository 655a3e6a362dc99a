"""Models with known answers, shared by tests, benchmarks and studies."""

import numpy as np

from ogive import distribution, posterior
from ogive.core.posterior.model import GroupPosterior, Posterior
from ogive.core.simulation.builtin.registry import BUILT_IN

DEMANDS = ("a", "b", "c")
ASSEMBLY = BUILT_IN["assembly"]({"Time between customers": ("gap",), "Demands": DEMANDS})
QUEUE = BUILT_IN["queue"]({"Arrivals": ("gap",), "Service time": ("service",)})


def assembly_inputs(rho):
    curves = {"gap": distribution("exponential", mean=1)}
    curves |= dict.fromkeys(DEMANDS, distribution("discrete_uniform", low=1, high=5))
    return Posterior(100, curves, {}, (GroupPosterior(tuple(curves), rho + (1 - rho) * np.eye(4)),))


def normal_posterior(count, rho=0.0, seed=1, **options):
    rows = np.random.default_rng(seed).multivariate_normal(
        np.zeros(count), rho + (1 - rho) * np.eye(count), 100
    )
    data = {f"x{index}": column for index, column in enumerate(rows.T)}
    return posterior(data, dict.fromkeys(data, "normal"), **options)


def linear(weights, rows=100):
    def model(inputs, rng):
        drawn = inputs.sample(rows)
        return sum(weight * drawn[f"x{index}"].mean() for index, weight in enumerate(weights))

    return model


def true_shares(found, weights):
    variances = np.array(
        [w * w * found.parameters[f"x{i}"]["mean"].var() for i, w in enumerate(weights)]
    )
    return variances / variances.sum()


# With Shapley shares for independent standard normals; the variance of sin 2a is (1 − e⁻⁸)/2.
INTERACTING = {
    "0.55ab + c": (lambda a, b, c: 0.55 * a * b + c, [0.116, 0.116, 0.768]),
    "ab + 0.5c": (lambda a, b, c: a * b + 0.5 * c, [0.4, 0.4, 0.2]),
    "sin 2a + 0.5b": (lambda a, b, c: np.sin(2 * a) + 0.5 * b, [0.667, 0.333, 0]),
}


def of_means(known, response, noise=0.3):
    """A response in the inputs' standardised posterior means."""
    means = {name: own["mean"] for name, own in known.parameters.items()}
    scales = {name: (drawn.mean(), drawn.std()) for name, drawn in means.items()}

    def model(inputs, rng):
        scores = [
            (inputs.distributions[name].parameters["mean"] - centre) / sd
            for name, (centre, sd) in scales.items()
        ]
        return response(*scores) + noise * rng.normal()

    return model
