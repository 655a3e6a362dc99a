import numpy as np
import pytest

import ogive
from ogive.cli.main import run
from ogive.views.arrivals.tabs import TITLES


@pytest.fixture
def clinic(app, tmp_path):
    """Twelve weekdays whose volumes vary widely, recorded to the minute."""
    rng = np.random.default_rng(1)
    days = [day for day in range(16) if day % 7 < 5]
    minutes = np.concatenate(
        [
            1440 * day + 480 + 540 * rng.beta(1.3, 1.6, rng.poisson(rng.gamma(16, 10)))
            for day in days
        ]
    )
    stamps = np.datetime64("2025-03-03T00:00") + minutes.astype(int)
    (tmp_path / "log.csv").write_text("arrived\n" + "\n".join(map(str, stamps)))
    app.open(tmp_path / "log.csv")
    app.click("Model the arrivals")
    return app


def item(app):
    return app.project.arrivals[-1]


def labels(plot):
    return [layer.label for layer in plot.figure.layers if layer.label]


def written(app, tmp_path):
    app.answer("Choose a file", tmp_path / "a.csv")
    app.click("Save arrival times")
    table = ogive.read_table(tmp_path / "a.csv")
    return [table[name] for name in table.names]


def test_from_timestamps_to_arrival_times(clinic, tmp_path, capsys):
    settings = clinic.page.settings
    assert (settings.cycle.value, settings.opens.text(), settings.closes.text()) == (
        "day",
        "8:00",
        "17:00",
    )
    estimated = item(clinic)
    daily = np.unique(clinic.project.datasets[0].table["arrived"] // 86_400, return_counts=True)[1]
    excess = np.sqrt(daily.var(ddof=1) - daily.mean()) / daily.mean()
    assert estimated.volume_cv == pytest.approx(excess, rel=0.02)
    clinic.type(settings.volume, "0")
    assert "too few busy ones" in clinic.message.text
    clinic.click("Use a random volume")
    assert item(clinic) == estimated
    cycles, times = written(clinic, tmp_path)
    totals = np.bincount(cycles.astype(int))[1:]
    assert len(totals) == 100 and totals.var() > 4 * totals.mean()
    assert times.min() >= 8 and times.max() <= 17
    clinic.answer(tmp_path / "p.ogive")
    clinic.trigger("save")
    run(["sample", str(tmp_path / "p.ogive"), "-n", "100"])
    assert capsys.readouterr().out == (tmp_path / "a.csv").read_text()


def test_every_view_of_every_method(clinic):
    page = clinic.page
    for box in page.settings.overlays.values():
        box.click()
    clinic.settle()
    assert labels(page.left) == [
        "observed",
        "follow the data",
        "nested cycles",
        "trend and waves",
        "rate table",
    ]
    for method in ("leemis", "multiresolution", "eptmp", "table"):
        clinic.choose(page.settings.method, method)
        for view, label in (("Checks", "held-out arrivals"), ("Precision", "90% tolerance band")):
            clinic.show_tab(view, page.bar)
            assert label in labels(page.left)
    clinic.show_tab("Simulated", page.bar)
    assert len(page.left.figure.layers) == len(page.right.figure.layers) == 12


def test_narrower_hours_name_the_rows_left_out(clinic):
    clinic.type(clinic.page.settings.closes, "16:30")
    assert "outside the hours and days given: rows" in clinic.message.text
    clinic.type(clinic.page.settings.opens, "soon")
    assert "“soon” is not a number" in clinic.message.text


def test_a_fit_becomes_a_table_that_outlives_its_data(clinic):
    clinic.show_in_sidebar("log.csv")
    clinic.trigger("delete")
    assert "fitted to these data" in clinic.message.text
    clinic.show_in_sidebar("Arrivals")
    clinic.choose(clinic.page.settings.method, "eptmp")
    clinic.type(clinic.page.settings.interval, "0:45")
    clinic.click("Make a rate table")
    assert len(item(clinic).rates) == 12
    assert 0.75 * sum(item(clinic).rates) == pytest.approx(
        len(clinic.project.datasets[0].table) / 12, rel=1e-3
    )
    clinic.show_in_sidebar("log.csv")
    clinic.trigger("delete")
    clinic.show_in_sidebar("Arrivals")
    assert len(clinic.page.left.handles) == 12


def test_an_expert_draws_a_rate(app, tmp_path):
    app.show_in_sidebar("Arrivals")
    app.click("Draw a rate")
    page, steps = app.page, app.steps
    assert page.answer.lead == "100 arrivals a day"
    app.drag(page.left, "", 0, -40)
    assert item(app).rates[0] > 10.5 and item(app).rates[1:] == (10,) * 9
    assert app.steps == steps + 1
    app.type_in_cell(page.steps.table, 0, 4, "0")
    app.type_in_cell(page.steps.table, 0, 5, "-1")
    assert "0 or more" in app.message.text
    app.type(page.settings.interval, "0:30")
    assert item(app).rates[8:11] == (0, 0, pytest.approx(10))
    app.choose(page.settings.cycle, "week")
    times = written(app, tmp_path)[1]
    assert times.max() > 24 * 6 and not ((times % 24 > 12) & (times % 24 < 13)).any()


def test_counts_per_interval(app, tmp_path):
    rows = [
        f"2025-03-0{day} {hour:02}:00,{hour + day}" for day in (3, 4, 5) for hour in range(9, 12)
    ]
    (tmp_path / "c.csv").write_text("start,count\n" + "\n".join(rows))
    app.open(tmp_path / "c.csv")
    app.choose(app.page.column, "start")
    app.click("Model the arrivals")
    app.choose(app.page.settings.method, "table")
    assert [app.page.steps.table.item(0, column).text() for column in range(3)] == [
        "13",
        "14",
        "15",
    ]
    app.show_tab("Checks", app.page.bar)
    assert "these data are counts" in app.message.text


def test_the_coal_example(app):
    app.click("Coal-mine")
    assert (item(app).calendar.opens, item(app).calendar.closes) == (1851, 1963)
    app.choose(app.page.settings.method, "eptmp")
    app.type(app.page.settings.degree, "1")
    app.type(app.page.settings.periods, "0")
    assert app.page.left.figure.layers[-1].y[0] == pytest.approx(np.exp(1.39155), rel=0.01)
    app.show_tab("Waves", app.page.bar)
    assert app.page.left.figure.title == "Strength of each wave (periodogram)"


def test_an_absurd_interval_is_refused(app):
    app.show_in_sidebar("Arrivals")
    app.click("Draw a rate")
    app.type(app.page.settings.interval, "1e308")
    assert "is not a time" in app.message.text and app.project.arrivals[0].interval == 1


def test_a_rate_is_nudged_though_the_plot_is_panned_below_zero(app):
    app.show_in_sidebar("Arrivals")
    app.click("Draw a rate")
    app.page.left.box.setYRange(-20, -5, padding=0)
    app.page.left.nudged.emit(0, 0.0, 12.3456)
    assert item(app).rates[0] == pytest.approx(12.3)


def test_too_many_steps_are_told_of_on_every_tab(clinic):
    clinic.type(clinic.page.settings.interval, "0.0001")
    for title in TITLES.values():
        clinic.show_tab(title, clinic.page.bar)
        assert "over 5,000 steps" in clinic.message.text
