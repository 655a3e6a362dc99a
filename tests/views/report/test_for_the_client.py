"""What the first page says, what can be chosen, and where the pages break."""

import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest

import ogive
from ogive.cli.main import run
from ogive.formats.tables.exclusions import Rule
from ogive.printing import Layout, write_pdf
from ogive.project.data.cleaning import leave_out
from ogive.project.posterior.basis import Basis, posterior_of
from ogive.project.report import SECTIONS, ReportSettings
from ogive.project.storage.archive import save_project
from ogive.views.posterior.curves import curves_view
from ogive.views.report import analyses
from ogive.views.report.contents import report_blocks
from ogive.views.report.data import row_ranges
from ogive.views.report.inputs import group_blocks
from ogive.views.report.page import Grid, Heading, pieces, report_html


@pytest.fixture(scope="module")
def project():
    waits = np.random.default_rng(1).exponential(5, 60)
    waits[[2, 3, 4, 9]] = -1
    builder = ogive.ProjectBuilder()
    builder.add_data({"wait": waits})
    builder.project = leave_out(builder.project, "1", Rule("wait", low=0))
    builder.fit_input("wait", "exponential", unit="min")
    builder.add_input("walk", ogive.distribution("gamma", shape=2, scale=3))
    builder.add_arrivals([4, 10], opens=9, interval=2)
    settings = ReportSettings("Clinic <b>", "Planning", "First\n\nSecond", target="simio")
    return replace(builder.project, report=settings)


def words(project):
    html = re.sub(r"<(svg|head).*?</\1>", "", report_html(report_blocks(project, "x")), flags=re.S)
    return " ".join(re.sub(r"<[^>]*>", " ", html).split())


def test_the_parts_come_in_the_order_that_a_client_reads(project):
    text = words(project)
    parts = [
        "Clinic &lt;b&gt; Planning",
        "3 inputs",
        "walk Gamma 6 Random.Gamma(2.0, 3.0)",
        "Notes First Second Contents",
        "Left out: 4 of 60 rows.",
        "“wait” is negative 4 3–5, 10",
        "From Rate 9:00 4.00 11:00 10.00",
    ]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)


def test_a_caution_stays_when_every_section_is_left_out(project):
    builder = ogive.ProjectBuilder(replace(project, report=ReportSettings(omitted=tuple(SECTIONS))))
    builder.fit_input("wait", "normal", name="bell")
    text = words(builder.project)
    assert "Contents 1. Cautions 2. Seed and versions" in text and "GAMM" not in text
    assert "bell *" in text and "gives a negative value" in text


def test_many_inputs_share_a_table_that_agrees_with_the_window(project, monkeypatch):
    monkeypatch.setattr(analyses, "_MOST_PICTURED", 0)
    (row,) = list(analyses.posterior_blocks(project, lambda _: None))[1].table[1:]
    basis = Basis.of(project)
    shown = curves_view(posterior_of(basis), basis.subjects[0], "", "min")
    assert row == ["wait", *shown.gist]


def test_long_lists_of_rows_are_cut_short_and_counted():
    assert row_ranges(range(1, 1000, 2)).endswith("399 and 300 more")


def test_every_scatter_panel_keeps_its_points():
    builder = ogive.ProjectBuilder()
    for name in "abcd":
        builder.add_input(name, ogive.distribution("uniform", low=0, high=1))
    builder.correlate(list("abcd"), 0.3, "spearman")
    view = next(group_blocks(builder.project, builder.project.vectors[0]))
    (svg,) = next(piece for piece in pieces(view) if isinstance(piece, list))
    drawn = len(view.figures[0].layers[0].x)
    assert drawn > 1500 and svg.count("<circle") == drawn + 1  # and the legend's


def test_a_long_table_runs_on_and_its_page_numbers_are_true(project, qapp, tmp_path):
    builder = ogive.ProjectBuilder(replace(project, report=ReportSettings(omitted=("posterior",))))
    for index in range(8):
        builder.add_input(f"step {index}", ogive.distribution("exponential", mean=1 + index))
    blocks = report_blocks(builder.project, "Steps")
    layout = Layout(150)
    list(layout.filling(blocks[:5]))
    parts = [each.rows for page in layout.pages for each in page if isinstance(each.piece, Grid)]
    assert len(parts) > 1 and [row for part in parts for row in range(*part)] == list(range(11))

    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext")
    write_pdf(blocks, path := tmp_path / "a.pdf")
    command = ["pdftotext", "-layout", path, "-"]
    text = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    pages = [[" ".join(line.split()) for line in page.splitlines()] for page in text.split("\f")]
    headings = [b.text for b in blocks if isinstance(b, Heading) and b.anchor]
    for heading in (each for each in headings if re.match(r"\d|step", each)):
        line = next(line for line in pages[0] if line.startswith(heading))
        assert heading in pages[int(line.split()[-1]) - 1]


def test_flags_take_the_place_of_saved_choices(project, tmp_path):
    save_project(project, path := tmp_path / "a.ogive")
    flags = ["--title", "April", "--to", "arena", "--sections", "expressions"]
    assert run(["report", str(path), *flags]) == 0
    html = (tmp_path / "a.html").read_text("utf-8")
    assert "<h1>April" in html and "Planning" in html and "GAMM(3.0, 2.0)" in html
    assert "Left out" not in html and ogive.open_project(path).report == project.report
