"""The manual's examples run, its links lead somewhere, and the public API stays as promised."""

import inspect
import re
from pathlib import Path

import pytest

import ogive
from ogive.gui.shell.manual import anchor_of

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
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


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def links(page):
    """The file and the heading of each link and picture, except those on the web."""
    for target in re.findall(r"\]\(([^)]+)\)", prose(page)):
        file, _, heading = target.partition("#")
        if "://" not in file:
            yield (page.parent / file).resolve() if file else page, heading


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_and_pictures_lead_somewhere(page):
    for file, heading in links(page):
        assert file.exists(), file
        if heading:
            headings = re.findall(r"^#+ (.*)", prose(file), re.MULTILINE)
            assert heading in map(anchor_of, headings), f"{file.name}#{heading}"


def test_the_readme_lists_every_page():
    assert not set(PAGES[1:]) - {file for file, _ in links(PAGES[0])}


def test_every_picture_is_shown():
    shown = {file for page in PAGES for file, _ in links(page)}
    assert not set((ROOT / "docs" / "images").iterdir()) - shown


@pytest.mark.parametrize("name", PROMISED)
def test_a_promised_function_keeps_its_arguments(name):
    positional, _, keywords = (part.split() for part in PROMISED[name].partition("*"))
    now = list(inspect.signature(getattr(ogive, name)).parameters)
    assert name in ogive.__all__
    assert now[: len(positional)] == positional and set(keywords) <= set(now)
