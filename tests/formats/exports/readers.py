"""Reads exported text back under each target's documented meaning, drawing N values at once."""
# ruff: noqa: C408 (the keywords mirror the targets’ own names)

import importlib
import random
import re
from types import SimpleNamespace

import numpy as np
from scipy import special, stats

N = 20_000


def reader(target, g):
    """The target's functions, with their own order of arguments."""

    def u():
        return g.random(N)

    def masses(values, chances):
        return g.choice(values, N, p=np.divide(chances, np.sum(chances)))

    def pieces(levels, values):
        return np.interp(u(), levels, values)

    def beta(a, b, low=0, high=1):
        return low + (high - low) * g.beta(a, b, N)

    def gamma(k, s, c=0):
        return c + g.gamma(k, s, N)

    def weibull(k, s, c=0):
        return c + s * g.weibull(k, N)

    def lognormal(mu, sigma, c=0):
        return c + g.lognormal(mu, sigma, N)

    def by_moments(mean, sd):
        return lognormal(
            np.log(mean) - np.log1p((sd / mean) ** 2) / 2, np.sqrt(np.log1p((sd / mean) ** 2))
        )

    def of(name):
        return lambda *given: getattr(g, name)(*given, N)

    normal, uniform, triangular, poisson, binomial = map(
        of, ("normal", "uniform", "triangular", "poisson", "binomial")
    )
    math = SimpleNamespace(sinh=np.sinh, log=np.log, pow=np.power)
    excel = dict(
        RAND=u,
        LN=np.log,
        SQRT=np.sqrt,
        EXP=np.exp,
        SINH=np.sinh,
        INT=np.floor,
        IF=np.where,
        GAMMA_INV=lambda p, k, s: stats.gamma.ppf(p, k, 0, s),
        LOGNORM_INV=lambda p, mu, s: np.exp(stats.norm.ppf(p, mu, s)),
        NORM_INV=stats.norm.ppf,
        NORM_S_INV=special.ndtri,
        BETA_INV=lambda p, a, b, low=0, high=1: stats.beta.ppf(p, a, b, low, high - low),
        BINOM_INV=lambda n, p, level: stats.binom.ppf(level, n, p),
        MATCH=lambda x, row, _: np.searchsorted(row, x, "right"),
        INDEX=lambda row, n: np.take(row, np.int64(n) - 1),
        LOOKUP=lambda x, row, found: np.take(found, np.searchsorted(row, x, "right") - 1),
        LET=lambda *parts: parts[-1],
    )
    return {
        "arena": dict(
            EXPO=of("exponential"),
            GAMM=lambda s, k: gamma(k, s),
            WEIB=lambda s, k: weibull(k, s),
            LOGN=by_moments,
            NORM=normal,
            UNIF=uniform,
            TRIA=triangular,
            BETA=beta,
            EP=np.exp,
            HSIN=np.sinh,
            POIS=poisson,
            AINT=np.trunc,
            LN=np.log,
            DISC=lambda *a: masses(a[1::2], np.diff(a[::2], prepend=0)),
            CONT=lambda *a: pieces(a[::2], a[1::2]),
        ),
        "simio": dict(
            Random=SimpleNamespace(
                Exponential=of("exponential"),
                Gamma=gamma,
                Weibull=weibull,
                Lognormal=lognormal,
                Normal=normal,
                Uniform=uniform,
                Triangular=triangular,
                Beta=beta,
                Poisson=poisson,
                Discrete=lambda *a: masses(a[::2], np.diff(a[1::2], prepend=0)),
                Continuous=lambda *a: pieces(a[1::2], a[::2]),
            ),
            Math=SimpleNamespace(If=np.where, Log=np.log, Pow=np.power),
        ),
        "anylogic": dict(
            exponential=lambda rate, c: gamma(1, 1 / rate, c),
            gamma=gamma,
            weibull=weibull,
            lognormal=lognormal,
            normal=lambda sd, mean: normal(mean, sd),
            uniform=uniform,
            triangular=lambda a, b, m: triangular(a, m, b),
            beta=beta,
            Math=math,
            poisson=poisson,
            binomial=lambda p, n: binomial(n, p),
            geometric=lambda p: g.geometric(p, N) - 1,
            uniform_discr=lambda i, j: g.integers(i, j + 1, N),
            table=lambda *c: (
                masses(*c)
                if len(c) == 2
                else pieces(np.append(0, np.cumsum(c[2])), [c[0][0], *c[1]])
            ),
        ),
        "flexsim": dict(
            exponential=lambda c, m: gamma(1, m, c),
            gamma=lambda c, s, k: gamma(k, s, c),
            weibull=lambda c, s, k: weibull(k, s, c),
            lognormal2=lambda c, m, s: lognormal(np.log(m), s, c),
            normal=normal,
            uniform=uniform,
            triangular=lambda a, b, m: triangular(a, m, b),
            beta=lambda low, high, a, b: beta(a, b, low, high),
            Math=math,
            loglogistic=lambda c, s, k: stats.fisk(k, c, s).ppf(u()),
            poisson=poisson,
            binomial=binomial,
            table=lambda p, x: masses(x, p) if p[0] else pieces(np.cumsum(p) / 100, x),
        ),
        "simul8": dict(
            Exponential=lambda Average: gamma(1, Average),
            Gamma=lambda Alpha, Beta: gamma(Alpha, Beta),
            Weibull=lambda Alpha, Beta: weibull(Alpha, Beta),
            LogNormal=lambda Average, StdDev: by_moments(Average, StdDev),
            Normal=lambda Average, StdDev: normal(Average, StdDev),
            Uniform=lambda Lower, Upper: uniform(Lower, Upper),
            Triangular=lambda Lower, Mode, Upper: triangular(Lower, Mode, Upper),
            Beta=lambda Alpha1, Alpha2, Min, Max: beta(Alpha1, Alpha2, Min, Max),
            PearsonV=lambda Alpha, Beta: Beta / gamma(Alpha, 1),
            PearsonVI=lambda Alpha1, Alpha2, Beta: gamma(Alpha1, Beta) / gamma(Alpha2, 1),
            table=lambda x, p: masses(x, p) if p[0] else pieces(np.cumsum(p) / 100, x),
        ),
        "jaamsim": dict(
            exponential=of("exponential"),
            gamma=lambda m, k: gamma(k, m / k),
            weibull=lambda s, k, seed: weibull(k, s),
            lognormal=lambda s, mu, sigma: s * lognormal(mu, sigma),
            normal=normal,
            uniform=uniform,
            triangular=triangular,
            exp=np.exp,
            ln=np.log,
            loglogistic=lambda s, k: stats.fisk(k, 0, s).ppf(u()),
            poisson=poisson,
            binomial=binomial,
            geometric=lambda p: g.geometric(p, N) - 1,
            discreteUniform=lambda i, j: np.trunc(uniform(i, j + 1)),
            discrete=lambda p, x: masses(x, p),
            continuous=pieces,
        ),
        "excel": excel,
        "risk": dict(
            **excel,
            RiskExpon=of("exponential"),
            RiskGamma=gamma,
            RiskWeibull=weibull,
            RiskLognorm2=lognormal,
            RiskNormal=normal,
            RiskUniform=uniform,
            RiskTriang=triangular,
            RiskBetaGeneral=beta,
            RiskBinomial=binomial,
            RiskNegbin=of("negative_binomial"),
            RiskDiscrete=masses,
            RiskCumul=lambda low, high, x, p: pieces([0, *p, 1], [low, *x, high]),
        ),
        "r": dict(
            n=N,
            TRUE=True,
            rexp=lambda n, rate: gamma(1, 1 / rate),
            rgamma=lambda n, shape, scale=1: gamma(shape, scale),
            rweibull=lambda n, shape, scale: weibull(shape, scale),
            rlnorm=lambda n, meanlog, sdlog: lognormal(meanlog, sdlog),
            rnorm=lambda n, mean=0, sd=1: normal(mean, sd),
            runif=lambda n, low=0, high=1: uniform(low, high),
            rbeta=lambda n, a, b: beta(a, b),
            qgamma=lambda p, shape, scale=1: stats.gamma.ppf(p, shape, 0, scale),
            qlnorm=lambda p, meanlog, sdlog: np.exp(stats.norm.ppf(p, meanlog, sdlog)),
            qnorm=stats.norm.ppf,
            qbeta=stats.beta.ppf,
            qpois=stats.poisson.ppf,
            qbinom=lambda p, size, prob: stats.binom.ppf(p, size, prob),
            qnbinom=lambda p, size, prob: stats.nbinom.ppf(p, size, prob),
            qgeom=lambda p, prob: stats.geom.ppf(p, prob) - 1,
            log=np.log,
            plogis=special.expit,
            sinh=np.sinh,
            exp=np.exp,
            sqrt=np.sqrt,
            ifelse=np.where,
            rlogis=lambda n: g.logistic(size=n),
            rpois=lambda n, mean: poisson(mean),
            rbinom=lambda n, size, prob: binomial(size, prob),
            rnbinom=lambda n, size, prob: g.negative_binomial(size, prob, n),
            rgeom=lambda n, prob: g.geometric(prob, n) - 1,
            sample_int=lambda m, n, replace, prob=None: (
                1 + g.choice(m, n, p=prob if prob is None else prob[1:])
            ),
            c=lambda *a: np.array([np.nan, *a]),
            approx=lambda x, y, xout, ties: SimpleNamespace(y=np.interp(xout, x[1:], y[1:])),
            local=lambda parts: parts[-1],
        ),
    }[target]


def read_back(text, target, g):
    names = reader(target, g)
    if "\t" in text:
        return names["table"](*np.loadtxt(text.splitlines(), ndmin=2).T)
    if target == "simul8":
        form, _, offset = text.partition(", in a Combination with a fixed offset of ")
        text = form.replace(" ", "").replace(":", "(") + f") + {offset or 0}"
    text = re.sub(r"\[min\]", "", text.lstrip("=")).replace("^", "**").replace("$", ".")
    text = (
        re.sub(r"(?<=[A-Z])\.(?=[A-Z])|(?<=sample)\.", "_", text)
        .replace("{", "[")
        .replace("}", "]")
    )
    text = re.sub(r"\b([un]), (?=RAND|MATCH)|\b(u) <- ", lambda m: f"{m[1] or m[2]} := ", text)
    text = re.sub(r"^([xz]) = (.*); (.*)", r"[\1 := \2, \3][-1]", text).replace(";", ",")
    text = re.sub(r"(\(uniform\(0, 1\) < [\d.]+) \?", r"either\1,", text).replace(" : ", ", ")
    return eval(text, {**names, "either": np.where})


def python_names(target):
    names = {"np": np, "stats": stats, "rng": np.random.default_rng(1)}
    random.seed(1)
    np.random.seed(1)
    if target in ("salabim", "ciw"):
        names["sim" if target == "salabim" else "ciw"] = module = importlib.import_module(target)
        module.random_seed(1) if target == "salabim" else module.seed(1)
    return names


def drawn(text, target):
    if target not in ("numpy", "scipy", "salabim", "ciw"):
        return read_back(text, target, np.random.default_rng(1))
    names, code = python_names(target), compile(text, target, "eval")
    if target == "numpy":
        return np.array([eval(code, names) for _ in range(4000)])
    made = eval(code, names)
    if target == "scipy":
        return made.ppf(names["rng"].random(4000))
    return np.array([made.sample() for _ in range(4000)])
