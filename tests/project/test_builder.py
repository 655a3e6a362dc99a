"""A project that a script builds is one that the window and the commands can use."""

import numpy as np
import pandas as pd
import pytest

import ogive
from ogive.project.arrivals.source import Source
from ogive.project.exports import rates_of
from ogive.project.simulation.binding import Bound


@pytest.fixture(scope="module")
def log():
    rng = np.random.default_rng(1)
    arrived = pd.Timestamp("2025-06-02", tz="Asia/Tokyo") + pd.to_timedelta(
        np.sort(24 * rng.integers(0, 5, 300) + rng.uniform(8, 16, 300)), unit="h"
    )
    urgent = rng.random(300) < 0.4
    minutes = rng.exponential(np.where(urgent, 6, 2))
    return pd.DataFrame(
        {
            "arrived": arrived,
            "left": arrived + pd.to_timedelta(minutes, unit="min"),
            "class": pd.Categorical(np.where(urgent, "urgent", "routine")),
            "minutes": minutes,
            "cost": minutes * rng.lognormal(0, 0.5, 300),
        }
    )


@pytest.fixture
def builder(log):
    builder = ogive.ProjectBuilder(seed=7)
    builder.add_data(log, "log")
    builder.fit_input("minutes", "exponential")
    builder.add_input("setup", ogive.distribution("poisson", mean=0.1))
    return builder


def test_a_whole_project_is_built_saved_and_carried_on(builder, log, tmp_path):
    builder.add_duration("service", "arrived", "left")
    names = builder.fit_input("service", "exponential", by="class")
    builder.fit_input("class")
    builder.fit_input("cost", "lognormal")
    builder.correlate(["minutes", "cost"], measure="spearman")
    builder.fit_arrivals("arrived", "table", name="patients", interval=4)
    slots = {"Arrivals": "patients", "Service time": "service (class urgent)"}
    builder.set_model("queue", inputs=slots, decisions={"servers": 2})
    builder.save(path := tmp_path / "a.ogive")

    project = ogive.open_project(path)
    assert (
        sorted(names) == ["service (class routine)", "service (class urgent)"] and project.seed == 7
    )
    for group, mean in log.groupby("class")["minutes"].mean().items():
        item = project.input(f"service (class {group})")
        assert (item.distribution.mean, item.unit) == (pytest.approx(mean, rel=1e-3), "min")
    assert project.input("class").distribution.labels == ("routine", "urgent")
    spearman = log["minutes"].rank().corr(log["cost"].rank())
    assert project.vectors[0].target[0][1] == pytest.approx(spearman, abs=0.03)
    (arrivals,) = project.arrivals
    assert (arrivals.calendar.opens, arrivals.calendar.closes) == (8, 16)
    assert Source.of(project, arrivals).split.log.total == 300
    bound = Bound.of(project)
    assert bound.decisions["servers"] == 2 and bound.own.roles["Arrivals"] == ("patients",)

    again = ogive.ProjectBuilder(path)
    again.add_arrivals([4, 10], name="calls", opens=9, interval=2)
    again.set_model("formula", "total = minutes + setup")
    again.save(path)
    assert [each.name for each in tmp_path.iterdir()] == ["a.ogive"]
    project = ogive.open_project(path)
    assert rates_of(Source.of(project, project.arrivals[1])).totals[-1] == pytest.approx(28)
    ogive.ProjectBuilder().save(path)
    assert ogive.open_project(tmp_path / "a.backup-1.ogive").model.kind == "formula"


def test_a_file_keeps_its_origin_and_is_never_saved_over(tmp_path):
    text = "line,wait (min)\n" + "".join(f"{1 + i % 2},{i * 1.37:.2f}\n" for i in range(1, 41))
    (path := tmp_path / "waits.csv").write_text(text)
    builder = ogive.ProjectBuilder()
    assert builder.add_data(path) == "waits.csv" and builder.project.datasets[0].origin
    assert builder.fit_input("wait (min)", "exponential", where={"line": 1}) == ["wait"]
    assert builder.project.input("wait").distribution.mean == pytest.approx(21 * 1.37, rel=1e-3)
    with pytest.raises(ogive.OgiveError, match="not a project"):
        builder.save(path)
    assert path.read_text() == text


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (lambda b: b.fit_input("minutes"), "is taken"),
        (lambda b: b.fit_input("absent"), "no column “absent”"),
        (lambda b: b.fit_input("cost", "gama"), "gama"),
        (lambda b: b.fit_input("cost", by="minutes"), "no categories"),
        (lambda b: b.fit_input("cost", where={"class": "x"}), "has no “x”"),
        (lambda b: b.fit_input("cost", data="other"), "no data “other”"),
        (lambda b: b.add_data({"a": [1]}, colums="a"), "not an option"),
        (lambda b: b.add_input("x", 3), "needs a distribution"),
        (lambda b: b.correlate(["minutes"]), "two or more"),
        (lambda b: b.correlate(["minutes", "setup"]), "share rows"),
        (lambda b: b.correlate(["minutes", "setup"], -0.95), "setup"),
        (lambda b: b.correlate(["minutes", "setup"], 0.1, "pearsons"), "pearsons"),
        (lambda b: b.fit_arrivals("arrived", "guess"), "guess"),
        (lambda b: b.add_arrivals([1, -1]), "0 or more"),
        (lambda b: b.set_model("queue"), "what fills “Arrivals” and “Service time”"),
        (lambda b: b.set_model("formula", "y = minuts"), "minuts"),
        (
            lambda b: b.set_model("inventory", inputs={"Demands": "setup"}, decisions={"x": 1}),
            "“x”",
        ),
    ],
)
def test_a_refused_step_names_the_cause_and_changes_nothing(builder, step, cause):
    before = builder.project
    with pytest.raises(ogive.OgiveError, match=cause):
        step(builder)
    assert builder.project is before
