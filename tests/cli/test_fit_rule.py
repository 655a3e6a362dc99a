"""``ogive fit`` under the rule."""

import numpy as np
import pytest

import ogive

TIMES = np.random.default_rng(1).gamma(2, 3, 150).round(3)


@pytest.fixture
def fit(ogive_command, tmp_path):
    """Fits lines of text, and gives the JSON or else what `call` does."""

    def fit(lines, *words, call=ogive_command.json):
        (tmp_path / "d.csv").write_text("\n".join(map(str, lines)))
        return call("fit", tmp_path / "d.csv", "--resamples", 0, *words)

    return fit


def test_faults_and_the_error_in_the_mean_are_given(fit, ogive_command):
    words = "--family", "normal", "--family", "lognormal"
    fits = {each["family"]: each for each in fit(["x", *TIMES], *words)["fits"]}
    assert [fault["kind"] for fault in fits["normal"]["faults"]] == ["limits"]
    mean = np.exp(np.log(TIMES).mean() + np.log(TIMES).var() / 2)
    assert fits["lognormal"]["mean_error"] == pytest.approx(mean / TIMES.mean() - 1)
    table = fit(["x", *TIMES], *words, call=ogive_command)
    assert "Mean error" in table and "Not recommended: it gives a negative value" in table


def test_what_is_said_of_the_values_reaches_the_fit(fit):
    values = np.ceil(TIMES[TIMES < 9])
    words = [
        "--family",
        "gamma",
        "--kind",
        "duration",
        "--rounded",
        "up",
        "--truncated",
        "none",
        "9",
    ]
    expected = ogive.fit(values, "gamma", rounded="up", truncated=(None, 9))
    assert fit(["x", *values], *words)["fits"][0]["loglik"] == pytest.approx(expected.loglik)


def test_a_family_takes_humps_masses_and_a_cut(fit):
    values = np.append(TIMES, np.zeros(50))
    words = ["--family", "gamma", "--humps", "2", "--masses", "0", "--cut", "--limits", "0", "40"]
    found = fit(["x", *values], *words)["fits"][0]
    assert (found["estimated"], found["faults"]) == (6, [])


def test_text_with_weights_gives_categories(fit):
    found = fit(["route,w", "ward,0.25", "home,0.75"], "--counts", "w")["fits"][0]
    assert found["family"] == "categories"
    assert found["parameters"]["probabilities"] == pytest.approx([0.75, 0.25])


@pytest.mark.parametrize(
    ("lines", "words", "cause"),
    [
        (["x", 1, 2, 3], "--limits 5 1", "--limits must run from low to high"),
        (["x", 1, 2, 3], "--truncated 2 none", "1 value outside"),
        (["x", 1.5, 2, 3], "--kind count", "not all whole"),
        (["x", 1, 2, 3], "--humps 2", "need --family"),
        (["x", -1, 2, 3], "--family normal --cut", "no limits"),
        (["x", "a", "a", "b"], "--kind duration", "Categories have no"),
        (["x", "3kg", "3kg", "4kg"], "", "not numbers"),
    ],
)
def test_a_bad_statement_gets_one_line(fit, ogive_command, lines, words, cause):
    assert cause in fit(lines, *words.split(), call=ogive_command.refusal)
