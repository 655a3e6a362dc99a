"""From a month's log to pasted inputs, and again next month, counting the clicks."""

import re
from pathlib import Path

import pytest
from emergency import emergency_log
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication, QTabBar

LOGS = Path(__file__).parents[3] / "shared" / "data" / "logs"


class Clicks(QObject):
    """Presses of the mouse in the window. Picking a file in the system's dialog is not one."""

    count = 0

    def eventFilter(self, watched, event):
        self.count += event.type() == QEvent.Type.MouseButtonPress and event.spontaneous()
        return False


@pytest.fixture
def clicks(styled_app):
    counter = Clicks()
    styled_app.installEventFilter(counter)
    yield counter
    styled_app.removeEventFilter(counter)


@pytest.fixture
def months(tmp_path):
    if LOGS.is_dir():
        return LOGS / "ed_march.xlsx", LOGS / "ed_april.xlsx"
    (tmp_path / "march.csv").write_text(emergency_log(3))
    (tmp_path / "april.csv").write_text(emergency_log(4, longer=1.2))
    return tmp_path / "march.csv", tmp_path / "april.csv"


def show_tab(app, title):
    app.show_tab(title, next(bar for bar in app.window.findChildren(QTabBar) if bar.isVisible()))


def means(app):
    return {item.name: item.distribution.moments().mean for item in app.project.inputs}


def test_march_is_pasted_in_six_clicks_and_april_takes_three_more(app, clicks, months):
    march, april = months
    app.answer(march)
    app.click("Open")
    app.click("Make the inputs")
    app.show_in_sidebar(f"Visits in {march.name}")
    show_tab(app, "Fit many")
    app.click("Make 2 inputs")
    app.click("Copy all for Arena")
    assert clicks.count == 6

    pasted, before = QApplication.clipboard().text(), means(app)
    treatments = [name for name in before if name.startswith("Treatment (Acuity")]
    night, others = "Triage (Shift Night)", "Triage (Shift Day, Evening)"
    assert len(treatments) >= 3
    assert all(name in pasted for name in ["arrivals", "Acuity mix", night, others, *treatments])
    assert before[night] > 1.15 * before[others]
    assert not re.search(r"negative|[(,] ?-\d", pasted)
    assert all(item.distribution.cdf(-1e-9) < 1e-4 for item in app.project.inputs)
    assert app.page.table.rows[0].n == len(app.project.datasets[0].table)

    app.show_in_sidebar(march.name)
    show_tab(app, "New data")
    app.answer(april)
    app.click("Replace with a file")
    assert clicks.count == 9
    after = means(app)
    assert after.keys() == before.keys()
    assert 1.05 < after["Treatment (Acuity 3)"] / before["Treatment (Acuity 3)"] < 1.3
    assert after[night] == pytest.approx(before[night], rel=0.06)
    moved = {move.name for move in app.project.datasets[0].renewal.moves if move.moved}
    assert "Treatment (Acuity 3)" in moved
    assert not moved & {night, others}


def test_a_mistyped_date_is_told_of_and_left_out_from_the_table_of_inputs(app):
    app.paste(emergency_log(3, count=240, late=1))
    app.click("Make the inputs")
    app.show_in_sidebar("All inputs")
    assert "look like slips" in app.message.text
    spoiled = app.project
    app.click_cell(app.page.table, [r.name for r in app.page.table.rows].index("Treatment"), 1)
    assert app.message.text.startswith("1 far value (row 52)")
    app.click("Leave them out")
    assert means(app)["Treatment"] < 100
    app.trigger("undo")
    assert app.project is spoiled
    app.show_in_sidebar("All inputs")
    app.click("Leave them out")
    assert max(means(app).values()) < 200
    assert app.page.table.rows[0].n == 240
    assert not any(row.has_slips for row in app.page.table.rows)
