import numpy as np
import pytest

from ogive import open_project, read_table
from ogive.gui.widgets import dialogs
from ogive.project.posterior.basis import Basis, posterior_of
from ogive.project.storage.archive import save_project


def opened(app, example):
    app.click(example)
    app.show_in_sidebar("Posterior")
    return app.page


def test_the_empty_page_says_what_it_needs(app):
    app.show_in_sidebar("Posterior")
    assert "input first" in app.message.text


def test_an_opinion_moves_the_posterior_and_is_saved_and_undone(app, tmp_path):
    page = opened(app, "Air-conditioner")
    assert "95% sure" not in app.message.text and "only 12 values" in app.message.text
    app.choose(page.belief.kind, "parametric")
    before = app.message.text
    assert before.startswith("After 12 observations, the mean of “hours” is 95% sure")
    app.type(page.belief.mean, "200")
    assert app.message.text.startswith("After 17 observations’ worth (5 of them opinion)")
    app.show_tab("Parameters", page.bar)
    assert page.pane.table.cell(0, 3).text() == f"{(1297 + 1000) / 18:.0f}"
    save_project(app.project, tmp_path / "a.ogive")
    assert open_project(tmp_path / "a.ogive").inputs[0].belief == app.project.inputs[0].belief
    app.trigger("undo")
    assert app.message.text == before


def test_a_bezier_gets_a_dirichlet_process_with_a_slider(app):
    page = opened(app, "Old Faithful")
    assert page.belief.kind.value == "auto"
    page.belief.slider.setValue(50)
    app.settle()
    assert app.message.text.startswith("After 544 observations")


def test_families_and_chains(app):
    page = opened(app, "Air-conditioner")
    app.choose(page.belief.kind, "averaged")
    app.show_tab("Families", page.bar)
    assert sum(float(page.pane.table.cell(i, 1).text()) for i in range(6)) == pytest.approx(
        1, abs=0.01
    )
    assert page.pane.view.table[-1][:2] == ["normal", "left out"]
    app.show_tab("Reliability", page.bar)
    assert "chains agree" in app.message.text


def test_an_input_without_data_is_known_until_told_otherwise(sketch):
    sketch.show_in_sidebar("Posterior")
    assert "treated as known" in sketch.message.text
    mean, sd = (
        sketch.project.inputs[0].distribution.moments().mean,
        sketch.project.inputs[0].distribution.moments().sd,
    )
    sketch.type(sketch.page.belief.range, f"{mean - sd / 4} {mean + sd / 4}")
    means = posterior_of(Basis.of(sketch.project)).parameters[sketch.project.inputs[0].name]["mean"]
    assert np.mean(np.abs(means - mean) < sd / 4) == pytest.approx(0.9, abs=0.04)


def test_correlations_and_export(app, tmp_path, monkeypatch):
    page = opened(app, "New York")
    app.choose(page.things, app.project.vectors[0].id)
    app.click_cell(page.pane.table, 3, 1)
    assert "After 153 rows, the base correlation of temp and ozone" in app.message.text
    assert "by the rank likelihood" in app.message.text
    monkeypatch.setattr(dialogs, "save_path", lambda *_: tmp_path / "draws.csv")
    app.click("Export all draws")
    table = read_table(tmp_path / "draws.csv")
    assert len(table) == 1000
    assert table["correlation of ozone and temp"].mean() == pytest.approx(0.74, abs=0.02)
    page.shares_rows.click()
    app.settle()
    assert "treated as known" in app.message.text


def test_arrivals_have_a_posterior(app):
    page = opened(app, "Coal")
    assert page.pane.table.cell(0, 1).text() == "191"
    page.known.click()
    app.settle()
    assert posterior_of(Basis.of(app.project)).known == ["arrivals"]


def test_a_censored_tail_without_a_family_is_warned_of_here_and_in_the_study(app, reference_data):
    app.open(reference_data / "generator_fans.csv")
    app.click("Use as censoring")
    app.click("Fit this column")
    app.show_in_sidebar("Posterior")
    app.choose(app.page.belief.kind, "nonparametric")
    assert "mean comes out too low" in app.message.text
    app.show_in_sidebar("Uncertainty")
    app.click("A formula")
    app.click("Run")
    assert "mean comes out too low" in app.message.text


def test_families_that_all_miss_the_data_are_owned_up_to(geyser):
    geyser.show_in_sidebar("Posterior")
    assert "miss its data" not in geyser.message.text
    geyser.choose(geyser.page.belief.kind, "averaged")
    assert "miss its data" in geyser.message.text and geyser.message.level == "warning"


def test_days_that_differ_are_proposed_resampled_saved_and_undone(app, tmp_path):
    rng = np.random.default_rng(1)
    days = rng.permutation(np.repeat(np.arange(1, 11), 20))
    minutes = np.exp(rng.normal(2, 0.4, 11)[days] + rng.normal(0, 0.4, 200))
    rows = [
        f"2025-03-{day:02} 09:30:00,{value:.3f}" for day, value in zip(days, minutes, strict=True)
    ]
    app.paste("\n".join(["start,service", *rows]))
    app.click("Fit this column")
    app.show_in_sidebar("Posterior")

    def spread():
        return posterior_of(Basis.of(app.project)).parameters["service"]["mean"].std()

    assert "differ from day to day" in app.message.text and "95% sure" not in app.message.text
    narrow = spread()
    app.click("Resample whole days")
    assert "from 10 days" in app.message.text and "95% sure" in app.message.text
    assert spread() > 2 * narrow and app.page.belief.blocks.value == "start"
    save_project(app.project, tmp_path / "a.ogive")
    assert open_project(tmp_path / "a.ogive").inputs[0].belief.blocks == "start"
    app.trigger("undo")
    assert app.project.inputs[0].belief.blocks is None


@pytest.mark.parametrize("kind", ["auto", "parametric", "nonparametric"])
def test_masses_and_humps_have_every_tab(app, kind):
    rng = np.random.default_rng(1)
    waits = rng.gamma(9, rng.choice([1, 5], 300)) * (rng.random(300) < 0.7)
    app.paste("\n".join(["wait", *map(str, waits)]))
    app.show_in_sidebar("Posterior")
    app.choose(app.page.belief.kind, kind)
    assert "95% sure" in app.message.text
    app.show_tab("Parameters", app.page.bar)
    first = app.page.pane.table.cell(0, 0).text()
    assert first == ("chance of 0" if kind == "parametric" else "mean")


def test_categories_show_each_chance(app):
    app.paste("\n".join(["class", *["walk-in", "booked", "walk-in", "walk-in"] * 20]))
    app.click("Fit this column")
    app.show_in_sidebar("Posterior")
    assert "the chance of “walk-in” is 95% sure to lie in 6" in app.message.text


def test_families_are_chosen_and_weighed_at_any_level(app, tmp_path):
    page = opened(app, "Old Faithful")
    app.click("More settings")
    app.type(page.level, "80")
    assert "80%" in page.pane.view.table[0][2] and "95%" not in app.message.text
    app.choose(page.belief.kind, "averaged")
    app.show_tab("Families", page.bar)
    app.click("Choose families")
    page.families.ticks["normal"].click()
    app.type(page.families.weights["two_lognormals"], "3")
    app.click("Choose families")
    assert page.pane.view.table[1] == ["mixture of 2 lognormals", "1", "0.3"]
    save_project(app.project, tmp_path / "a.ogive")
    saved = open_project(tmp_path / "a.ogive")
    assert (saved.inputs[0].belief.families[-1], saved.design.level) == (("two_lognormals", 3), 0.8)
    page.families.ticks["two_lognormals"].click()
    assert not app.project.inputs[0].belief.families
    app.trigger("undo")
    assert page.families.ticks["two_lognormals"].isChecked()
