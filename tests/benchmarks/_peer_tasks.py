"""Run by `peers.py` in the peers' environment. Prints seconds by the task's number there."""

import json
import sys
import warnings

import numpy as np
from timing import median_seconds


def bezierv(data):
    from bezierv.classes.distfit import DistFit

    x, fits = data["mixture"], []
    seconds = median_seconds(lambda: fits.append(DistFit(x, n=10).fit(method="mse")[0]), 3)
    errors = [fits[0].cdf_x(value) - (rank + 0.5) / len(x) for rank, value in enumerate(x)]
    return {0: seconds, "error": float(np.mean(np.square(errors)))}


def fitter(data):
    from fitter import Fitter

    values, families = data["values"], data["families"].tolist()
    return {1: median_seconds(lambda: Fitter(values, distributions=families).fit(max_workers=1), 1)}


def phitter(data):
    from phitter import Phitter

    other_names = {"pearson5": "inverse_gamma"}
    families = [other_names.get(name, name) for name in data["names"].tolist()]
    values = data["values"].tolist()
    return {1: median_seconds(lambda: Phitter(values, distributions_to_fit=families).fit(1), 1)}


def openturns(data):
    import openturns as ot

    target = ot.CorrelationMatrix(10, (0.5 + 0.5 * np.eye(10)).ravel())
    copula = ot.NormalCopula(ot.NormalCopula.GetCorrelationFromSpearmanCorrelation(target))
    joint = ot.JointDistribution([ot.Gamma(3, 0.5)] * 10, copula)
    return {2: median_seconds(lambda: joint.getSample(200_000), 1)}


def preliz(data):
    import preliz as pz

    quartiles = data["quartiles"].tolist()
    return {3: median_seconds(lambda: pz.quartile(pz.Gamma(), *quartiles, plot=False))}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(json.dumps(globals()[sys.argv[1]](np.load(sys.argv[2]))))
