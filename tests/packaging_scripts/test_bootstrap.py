import importlib
import re
import subprocess
from pathlib import Path

import pytest

PACKAGING = Path(__file__).parents[2] / "packaging"


@pytest.fixture
def bootstrap(monkeypatch):
    monkeypatch.syspath_prepend(PACKAGING)
    return importlib.import_module("bootstrap")


@pytest.fixture
def commands(monkeypatch):
    """What would have been run."""
    seen = []

    def record(command, **_):
        seen.append(" ".join(command))
        return subprocess.CompletedProcess(command, 0)

    monkeypatch.setattr(subprocess, "run", record)
    return seen


@pytest.fixture
def debian_without_egl(bootstrap, monkeypatch):
    libraries = bootstrap.system_libraries
    monkeypatch.setattr("sys.platform", "linux")
    monkeypatch.setattr(libraries, "_loads", lambda name: name != "libEGL.so.1")
    monkeypatch.setattr("shutil.which", lambda name: name == "apt-get")
    return libraries


def test_constraints_are_names_and_versions_only():
    lines = [
        line for line in (PACKAGING / "constraints.txt").read_text().splitlines() if line[0] != "#"
    ]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    assert any(line.startswith("pyside6-essentials==") for line in lines)


def test_windows_has_its_own_layout(bootstrap):
    assert bootstrap.executable("python", windows=True).parts[-2:] == ("Scripts", "python.exe")
    assert bootstrap.executable("python", windows=False).parts[-2:] == ("bin", "python")


def test_the_second_run_installs_nothing(bootstrap, commands, monkeypatch, tmp_path):
    monkeypatch.setattr(bootstrap, "ENVIRONMENT", tmp_path)
    bootstrap.install(for_development=True)
    assert "-m venv" in commands[0] and "constraints.txt -e .[dev]" in commands[1]
    assert "compile_kernels" in commands[2]
    bootstrap.executable("python").parent.mkdir()
    bootstrap.executable("python").touch()
    bootstrap.install(for_development=True)
    bootstrap.install(for_development=False)
    assert len(commands) == 3


def test_a_user_is_given_the_line_that_installs_a_library(
    debian_without_egl, commands, monkeypatch, capsys
):
    monkeypatch.setattr("os.geteuid", lambda: 1000, raising=False)
    assert not debian_without_egl.provide(on_screen=True)
    assert "sudo apt-get install -y -qq libegl1\n" in capsys.readouterr().err
    assert not commands


def test_root_installs_it(debian_without_egl, commands, monkeypatch):
    monkeypatch.setattr("os.geteuid", lambda: 0, raising=False)
    debian_without_egl.provide(on_screen=False)
    assert commands[-1] == "apt-get install -y -qq libegl1"


def test_without_a_display_it_points_to_the_headless_commands(bootstrap, monkeypatch, capsys):
    monkeypatch.setattr(bootstrap, "install", lambda for_development: None)
    monkeypatch.setattr(bootstrap.system_libraries, "has_display", lambda: False)
    assert bootstrap.main([]) == 2
    assert "bootstrap.py fit" in capsys.readouterr().err
