import importlib
import re
import subprocess
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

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
    return bootstrap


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
    assert "-m venv" in commands[0] and "-e .[dev]" in commands[1]
    assert commands[1].endswith("constraints.txt")
    assert "compileall" in commands[2] and "compile_kernels" in commands[3]
    bootstrap.executable("python").parent.mkdir()
    bootstrap.executable("python").touch()
    bootstrap.install(for_development=True)
    bootstrap.install(for_development=False)
    assert len(commands) == 4


def test_a_user_is_given_the_line_that_installs_a_library(
    debian_without_egl, commands, monkeypatch, capsys
):
    monkeypatch.setattr("os.geteuid", lambda: 1000, raising=False)
    assert not debian_without_egl.provide_system_libraries(on_screen=True)
    assert "sudo apt-get install -y -qq libegl1\n" in capsys.readouterr().err
    assert not commands


def test_root_installs_it(debian_without_egl, commands, monkeypatch):
    monkeypatch.setattr("os.geteuid", lambda: 0, raising=False)
    debian_without_egl.provide_system_libraries(on_screen=False)
    assert commands[-1] == "apt-get install -y -qq libegl1"


def test_without_a_display_it_points_to_the_headless_commands(bootstrap, monkeypatch, capsys):
    monkeypatch.setattr(bootstrap, "install", lambda for_development: None)
    monkeypatch.setattr(bootstrap.system_libraries, "has_display", lambda: False)
    assert bootstrap.main([]) == 2
    assert "bootstrap.py fit" in capsys.readouterr().err


def pip_that_refuses_pins(monkeypatch, output):
    seen = []

    def pip(command, **_):
        seen.append(command)
        return subprocess.CompletedProcess(command, int("-c" in command), output)

    monkeypatch.setattr(subprocess, "run", pip)
    return seen


@pytest.mark.parametrize(
    "output",
    ["ERROR: No matching distribution found for numba==0.68.1", "ERROR: ResolutionImpossible: for"],
)
def test_pins_without_wheels_give_way_and_it_says_so(bootstrap, monkeypatch, capsys, output):
    seen = pip_that_refuses_pins(monkeypatch, output)
    bootstrap.install_libraries(".")
    pinned, unpinned = seen
    assert "--only-binary=:all:" in pinned and "-c" not in unpinned
    assert "untested" in capsys.readouterr().err


@pytest.mark.parametrize(
    "output",
    ["WARNING: Retrying (Retry(total=0))\nERROR: No matching distribution", "No space left"],
)
def test_other_failures_keep_the_pins(bootstrap, monkeypatch, capsys, output):
    seen = pip_that_refuses_pins(monkeypatch, output)
    with pytest.raises(SystemExit, match="could not be installed"):
        bootstrap.install_libraries(".")
    assert len(seen) == 1 and output in capsys.readouterr().err


@pytest.mark.parametrize(
    ("system", "machine", "has_wheel"),
    [
        ("win32", "AMD64", True),
        ("win32", "ARM64", False),
        ("linux", "x86_64", True),
        ("linux", "aarch64", False),
        ("darwin", "arm64", True),
    ],
)
def test_pyvinecopulib_is_required_only_where_it_has_wheels(system, machine, has_wheel):
    project = tomllib.loads((PACKAGING.parent / "pyproject.toml").read_text("utf-8"))["project"]
    (line,) = (line for line in project["dependencies"] if line.startswith("pyvinecopulib"))
    computer = {"sys_platform": system, "platform_machine": machine}
    assert Requirement(line).marker.evaluate(computer) == has_wheel
