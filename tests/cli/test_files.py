"""No command loses a file, works for nothing, or answers a bad stream with a traceback."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import ogive
from ogive.cli import fit, report

QUICK = "--family", "normal", "--resamples", 0
NORMAL = "sample", "normal", "mean=0", "sd=1"


@pytest.fixture
def data(tmp_path):
    path = tmp_path / "d.csv"
    path.write_text("durée γ\n" + "\n".join(f"{n**1.5:.3f}" for n in range(1, 30)), "utf-8")
    return path


@pytest.fixture
def saved(ogive_command, data):
    ogive_command("fit", data, *QUICK, "--save", data.with_name("p.ogive"))
    return data.with_name("p.ogive")


def alias(path, how):
    other = path.with_name("other.html")
    if how == "itself":
        return path
    if how == "detour":
        return path.parent / "missing" / ".." / path.name
    try:
        getattr(other, how)(path)
    except (OSError, NotImplementedError):
        pytest.skip("no links here")
    if not other.exists():
        pytest.skip("no links here")
    return other


@pytest.mark.parametrize("how", ["itself", "detour", "symlink_to", "hardlink_to"])
@pytest.mark.parametrize("command", ["fit", "sample", "report"])
def test_a_source_is_never_written_over(ogive_command, data, saved, command, how):
    source, flag = (data, "--save") if command == "fit" else (saved, "-o")
    before = source.read_bytes()
    refusal = ogive_command.refusal(command, source, flag, alias(source, how))
    assert "would destroy" in refusal or "must end in" in refusal
    assert source.read_bytes() == before


def test_variates_do_not_replace_another_project(ogive_command, saved):
    assert "is a project" in ogive_command.refusal(*NORMAL, "-o", saved)


def test_every_replaced_project_is_kept(ogive_command, data, saved):
    for family in ("gamma", "weibull"):
        ogive_command("fit", data, "--family", family, "--resamples", 0, "--save", saved)
    files = [saved.with_name(f"p{part}.ogive") for part in (".backup-1", ".backup-2", "")]
    families = [ogive.open_project(path).inputs[0].distribution.family for path in files]
    assert families == ["normal", "gamma", "weibull"]


@pytest.mark.parametrize("name", ["missing/x.html", "d.csv/x.html", "x" * 300 + ".html"])
def test_the_output_is_checked_before_the_work(ogive_command, data, saved, monkeypatch, name):
    monkeypatch.setattr(fit, "read_data", pytest.fail)
    monkeypatch.setattr(report, "report_blocks", pytest.fail)
    assert "Cannot write" in ogive_command.refusal("fit", data, "--save", data.parent / name)
    assert "Cannot write" in ogive_command.refusal("report", saved, "-o", data.parent / name)


def test_absurd_amounts_are_refused(ogive_command, data):
    assert "at most" in ogive_command.refusal("fit", data, "--resamples", 10**9)
    assert "at most" in ogive_command.refusal(*NORMAL, "-n", 10**12, "--json")
    assert "at most" in ogive_command.refusal(*NORMAL, "-n", 10**12, "-o", data.with_name("x"))


def start(*words, **streams):
    command = [sys.executable, "-m", "ogive", *map(str, words)]
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    return subprocess.Popen(command, stderr=subprocess.PIPE, env=environment, **streams)


def test_a_pipe_gets_utf_8_and_may_close_quietly(saved):
    with start("sample", saved, "-n", 10**12, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().decode().strip() == "durée γ"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a device that is always full")
@pytest.mark.parametrize("words", [["--version"], NORMAL])
def test_a_full_output_gives_one_line(words):
    with Path("/dev/full").open("wb") as full, start(*words, stdout=full) as process:
        (line,) = process.stderr.read().splitlines()
    assert process.returncode == 2
    assert b"standard output: No space" in line


def test_a_closed_output_matters_only_if_it_is_needed(ogive_command, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        assert "it is closed" in ogive_command.refusal(*NORMAL)
        ogive_command(*NORMAL, "-o", tmp_path / "x.csv")
    assert len(ogive.read_table(tmp_path / "x.csv")) == 1000
