"""The analyst's and the facilitator's work from end to end. The student's is in test_labs.py."""

import re

import pytest

from ogive import open_project


def fits_a_laptop(app):
    return app.window.width() <= 1366 and app.window.height() <= 700


def use_fit(app, family):
    families = [candidate.request.family for candidate in app.tab.table.candidates]
    app.click_cell(app.tab.table, families.index(family))
    if app.tab.use_button.isEnabled():
        app.click("Use this fit")


def test_the_analyst_goes_from_a_messy_workbook_to_a_data_plan(app, reference_data, tmp_path):
    app.answer(reference_data / "messy" / "MessexperimentGeschwindigkeitenSS2017.xlsx")
    app.click("Open data")
    assert "“Zeit in sec” has 198 values" in app.message.text
    app.click("Fit this column")
    app.type(app.page.inspector.name, "walk")
    use_fit(app, "bezier")
    app.show_tab("Shape")
    fitted = app.curve
    app.drag(app.tab.cdf, "2", 0, -10)
    assert app.curve != fitted
    assert app.copy_for("Arena").startswith("CONT(")
    app.show_tab("Fit")
    use_fit(app, "triangular")
    pasted = re.fullmatch(r"TRIA\((.*)\)", app.copy_for("Arena"))[1].split(",")
    assert list(map(float, pasted)) == pytest.approx(list(app.curve.parameters.values()), rel=1e-4)

    app.answer(reference_data / "aircondit.csv")
    app.trigger("open")
    if app.workspace.place.page == "data":
        app.click("Fit this column")
    use_fit(app, "exponential")
    app.show_in_sidebar("Uncertainty")
    app.click("A formula")
    app.type(app.page.design.runs, "400")
    app.click("Run")
    (found,) = app.project.study.findings
    assert found.shares["hours"] > 0.9  # twelve widely spread values against 198 close ones
    assert "comes from “hours”" in app.message.text
    app.show_in_sidebar("Decide")
    assert "values of hours" in app.message.text

    app.answer(tmp_path / "study.ogive")
    app.trigger("save")
    assert open_project(tmp_path / "study.ogive").study.findings[0].shares == found.shares
    assert fits_a_laptop(app)


def test_the_facilitator_goes_from_a_blank_project_to_a_report(app, tmp_path):
    app.click("Start from expert opinion")
    tab = app.tab
    app.type(tab.identity.name, "repair time")
    app.type(tab.identity.unit, "min")
    for name, answers in {"Ann": (0, 100, 30, 25, 40), "Bo": (10, 120, 60, 45, 75)}.items():
        if name != "Ann":
            app.click("Add an expert")
        app.type(tab.form.name, name)
        for answer in answers:
            app.type(tab.stage.answer, str(answer))
        tab.form.rationale.setPlainText(f"As {name} remembers it")
    app.show_tab("Group", tab.people)
    app.click("Reveal")
    app.type_in_cell(tab.overview.experts, 0, 1, "3")
    app.click("Use the pool")

    app.answer("Choose a file…", tmp_path / "report.html")
    app.trigger("report html")
    report = (tmp_path / "report.html").read_text("utf-8")
    for words in (
        "The pooled opinions of Ann and Bo",
        "As Bo remembers it",
        "+ 25% beta (median 5",
    ):
        assert words in report
    assert fits_a_laptop(app)


@pytest.mark.parametrize("page", ["Correlation", "Arrivals", "Posterior", "Uncertainty", "Decide"])
def test_an_empty_page_fits_a_laptop(app, page):
    app.show_in_sidebar(page)
    assert fits_a_laptop(app)
