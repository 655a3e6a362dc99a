import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import ogive
from ogive.project.simulation.examples import example_project
from ogive.project.storage.archive import save_project


def test_fit_then_sample(ogive_command, examples, eruptions, tmp_path):
    project, output = tmp_path / "p.ogive", tmp_path / "v.csv"
    result = ogive_command.json(
        "fit", examples / "faithful.csv", "--column", "eruptions", "--save", project
    )
    best = result["fits"][0]
    assert (result["n"], best["family"]) == (272, "bezier")
    curve = ogive.distribution("bezier", **best["parameters"])
    assert best["ks"] == pytest.approx(stats.kstest(eruptions, curve.cdf).statistic)
    ogive_command("sample", project, "-n", 30_000, "-o", output)
    assert stats.kstest(ogive.read_table(output)["eruptions"], curve.cdf).pvalue > 0.01


def test_fit_prints_a_table(ogive_command, examples):
    text = ogive_command(
        "fit", examples / "aircondit.csv", "--family", "beta", "--method", "moments"
    )
    assert "hours: 12 values" in text
    assert "low = 1, high = 744" in text


def test_samples_follow_the_seed_and_extend(ogive_command):
    def draw(count, seed):
        return ogive_command.json(
            "sample", "normal", "mean=5", "sd=2", "-n", count, "--seed", seed
        )["values"]["normal"]

    assert draw(5, 1) == draw(50_000, 1)[:5] != draw(5, 2)
    assert np.mean(draw(50_000, 1)) == pytest.approx(5, abs=0.03)


@pytest.mark.parametrize(
    ("content", "words", "cause"),
    [
        ("", [], "empty"),
        ("name\nann\nbob\n", [], "holds text"),
        ("x\n4\n4\n4\n", [], "constant"),
        ("x\n4\n", [], "Too few values"),
        ("a,b\n1,2\n3,4\n", [], "--column: a or b"),
        ("a,b\n1,2\n3,4\n", ["--column", "c"], "no column “c”"),
        ('x\n"1,234"\n"2,345"\n', [], "--decimal"),
        ("x\n1\n2\n", ["--family", "gauss"], "no family"),
        ("x\n1\n2\n", ["--colour"], "unrecognized"),
    ],
)
def test_bad_data_get_one_line(ogive_command, tmp_path, content, words, cause):
    (tmp_path / "d.csv").write_text(content)
    assert cause in ogive_command.refusal("fit", tmp_path / "d.csv", *words)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["normal", "mean=1", "sd"], "NAME=NUMBER"),
        (["normal", "mean=1", "sd=1", "-n", "0"], "1 or more"),
        (["normal", "mean=1", "sd=1", "--seed", "-1"], "seed"),
        (["absent.ogive"], "Cannot open"),
    ],
)
def test_bad_sample_requests_get_one_line(ogive_command, words, cause):
    assert cause in ogive_command.refusal("sample", *words)


def test_headless_commands_and_the_api_load_no_qt():
    code = (
        "import sys, ogive; from ogive.cli.main import run; [getattr(ogive, n) for n in "
        "ogive.__all__];"
        "run(['sample', 'normal', 'mean=0', 'sd=1']); sys.exit('PySide6' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_window_says_so():
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    ended = subprocess.run(
        [sys.executable, "-m", "ogive"], env=environment, capture_output=True, text=True
    )
    assert ended.returncode == 2
    assert "no display" in ended.stderr


def test_fit_with_locks_and_tests(ogive_command, examples):
    words = "--family", "gamma", "--family", "weibull", "--fix", "shape=1", "--resamples", 99
    fits = ogive_command.json("fit", examples / "aircondit.csv", *words)["fits"]
    assert [fit["parameters"]["scale"] for fit in fits] == pytest.approx([1297 / 12] * 2, rel=1e-4)
    assert all(0.05 < fit["p_values"]["ad"] <= 1 for fit in fits)


def test_the_runs_are_saved_though_a_decision_is_refused(ogive_command, tmp_path):
    project = example_project("queue")
    questions = replace(project.questions, run_cost=0)
    save_project(replace(project, questions=questions), tmp_path / "a.ogive")
    words = "run", tmp_path / "a.ogive", "--runs", 200, "--decide", "-o", tmp_path / "b.ogive"
    assert "cost must be above 0" in ogive_command.refusal(*words)
    assert ogive.open_project(tmp_path / "b.ogive").study.findings[0].runs == 200
