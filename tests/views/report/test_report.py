import json
import subprocess
import sys
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from everything import HOSTILE, SAVED

from ogive import distribution, open_project
from ogive.project.resources import RESOURCES
from ogive.project.state import Project
from ogive.views.report.contents import report_blocks
from ogive.views.report.inputs import input_blocks
from ogive.views.report.page import pieces, report_html


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.words = set(), set(), []
        self.links, self.ids = set(), set()
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes |= {name for name, _ in attrs}
        self.links |= {value for name, value in attrs if name == "href"}
        self.ids |= {value for name, value in attrs if name == "id"}

    def handle_data(self, data):
        self.words.append(data)


def test_the_verdict_is_about_the_curve_in_use():
    project = open_project(SAVED / "format-1.ogive")
    item = next(item for item in project.inputs if item.comparison)
    item = replace(item, distribution=distribution("normal", mean=0, sd=1))
    (warning,) = (view for view in input_blocks(project, item) if getattr(view, "doubtful", False))
    assert "The normal gives a negative value 50% of the time" in warning.sentence


def test_the_report_has_every_part_and_keeps_text_as_text():
    project = open_project(SAVED / "format-1.ogive")
    # Another machine's draws may differ, which would rightly keep the metamodel out.
    project = replace(project, exploration=replace(project.exploration, fingerprint=()))
    blocks = report_blocks(project, HOSTILE)
    page = Page(report_html(blocks))
    text = " ".join(page.words)
    for part in (
        HOSTILE,
        "Bootstrap p-values",
        "elicitation record",
        "Pairs with tails",
        "Each arrival process",
        "credible interval",
        "cannot be told apart",
        "Collect",
        "As “stock of nuts” goes from",
        "Given 1 observed output",
        "is best",
        "seed, 1",
    ):
        assert part in text
    assert "could not be made" not in text and "Stale" not in text
    assert "script" not in page.tags and "src" not in page.attributes
    assert page.links and page.links <= {f"#{name}" for name in page.ids}
    pictures = [
        svg for block in blocks for row in pieces(block) if isinstance(row, list) for svg in row
    ]
    assert all(len(ElementTree.fromstring(svg)) > 2 for svg in pictures)


def test_an_empty_project_has_a_report():
    assert "Seed and versions" in report_html(report_blocks(Project(), "Empty"))


def ogive(*words):
    return subprocess.run(
        [sys.executable, "-m", "ogive", *map(str, words)], capture_output=True, text=True
    )


@pytest.mark.parametrize("name", ["r.pdf", "r.html"])
def test_the_command_writes_it(name, tmp_path):
    ended = ogive(
        "report", RESOURCES / "labs" / "4-correlation.ogive", "-o", tmp_path / name, "--json"
    )
    assert ended.returncode == 0 and json.loads(ended.stdout) == {"output": str(tmp_path / name)}
    assert (tmp_path / name).stat().st_size > 20_000


def test_the_export_command():
    assert (
        ogive("export", "gamma", "shape=2", "scale=3", "--to", "arena").stdout == "GAMM(3.0, 2.0)\n"
    )
    record = json.loads(
        ogive(
            "export", SAVED / "format-1.ogive", "--input", "repair", "--to", "simio", "--json"
        ).stdout
    )
    assert (
        not record["inputs"]["repair"]["verified"] and record["inputs"]["repair"]["error"] <= 0.001
    )
    assert ogive("export", "normal", "mean=0", "sd=1", "--to", "ciw").returncode == 2
