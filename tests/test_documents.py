"""The manual's examples run, its links lead somewhere, and the public API stays as promised."""

import inspect
import re
from pathlib import Path

import pytest

import ogive

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    code
    for page in PAGES
    for code in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
]
PROMISED = {
    "ProjectBuilder": "start * seed",
    "distribution": "family parameters",
    "elicit": "family * low high mode mean sd quantiles width",
    "export": "distribution target * unit",
    "fit": "values family method fixed shift censored upper counts points * rounding",
    "fit_all": "values families * shift censored upper counts rounding",
    "fit_arrivals": "realizations horizon method * windows edges cycles periods degree interval "
    "random_volume",
    "goodness_of_fit": "fit resamples seed * progress",
    "match_moments": "family * mean sd skewness kurtosis",
    "nested_variance": "outputs",
    "norta": "marginals correlation measure * repair",
    "open_project": "path",
    "posterior": "data families draws seed coupling * priors fixed censored sampler",
    "propagate": "posterior model runs seed * output decisions",
    "read_table": "path * sheet encoding delimiter decimal dates header_row missing columns",
    "score_experts": "judgements truths levels * log overshoot weighting cutoff",
    "select_best": "simulate systems procedure pcs seed * maximize budget eoc first_stage "
    "delta common",
}
"""Each function's arguments; those after the star go by keyword."""


@pytest.mark.parametrize("index", range(len(EXAMPLES)))
def test_an_example_runs(index, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(EXAMPLES[index], names)
    assert "ogive" in names


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
        assert "://" in target or (page.parent / target).exists(), target


@pytest.mark.parametrize("name", PROMISED)
def test_a_promised_function_keeps_its_arguments(name):
    positional, _, keywords = (part.split() for part in PROMISED[name].partition("*"))
    now = list(inspect.signature(getattr(ogive, name)).parameters)
    assert name in ogive.__all__
    assert now[: len(positional)] == positional and set(keywords) <= set(now)
