"""Starting where something is missing: a console, or one of Qt's libraries."""

import os
import subprocess
import sys
from dataclasses import replace

import pytest

from ogive import open_project
from ogive.core.simulation.spec import ModelSpec
from ogive.project.simulation.examples import example_project
from ogive.project.storage.archive import save_project

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="the libraries are Linux's")

WINDOW_WITHOUT = """
import shutil, sys
from ogive import system_libraries
from ogive.__main__ import main
system_libraries._loads = lambda name: name != {library!r}
shutil.which = lambda name: name == "apt-get"
{fault}
sys.exit(main())
"""

# Worker processes import this file too, and so start without streams as well.
WITHOUT_CONSOLE = """
import sys
sys.stdout = sys.stderr = None
from ogive.__main__ import main
if __name__ == "__main__":
    sys.exit(main())
"""

TALKATIVE_MODEL = """
import sys
def model(inputs, rng):
    sys.stdout.write("\\N{GREEK SMALL LETTER GAMMA}")
    sys.stderr.flush()
    return rng.random()
"""


def open_window(library, fault=""):
    code = WINDOW_WITHOUT.format(library=library, fault=fault)
    environment = {**os.environ, "QT_QPA_PLATFORM": "unloadable"}
    return subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True, timeout=120
    )


@on_linux
def test_a_display_plugins_missing_library_is_named():
    ended = open_window("libxcb-cursor.so.0")
    assert ended.returncode == 1
    assert "missing: libxcb-cursor.so.0." in ended.stderr
    assert ended.stderr.endswith("sudo apt-get install -y -qq libxcb-cursor0\n")


@on_linux
def test_a_library_that_qt_itself_needs_is_named():
    ended = open_window("libEGL.so.1", "sys.modules['PySide6.QtWidgets'] = None")
    assert ended.returncode == 1
    assert ended.stderr.endswith("sudo apt-get install -y -qq libegl1\n")


@on_linux
def test_another_failure_is_given_in_qts_words():
    ended = open_window("")
    assert ended.returncode == 1
    assert ended.stderr.startswith("ogive: Qt cannot open") and "unloadable" in ended.stderr


def test_a_model_that_prints_runs_without_a_console(tmp_path):
    (tmp_path / "launcher.py").write_text(WITHOUT_CONSOLE)
    (tmp_path / "model.py").write_text(TALKATIVE_MODEL)
    model = ModelSpec("script", text=str(tmp_path / "model.py"))
    save_project(replace(example_project("queue"), model=model), tmp_path / "p.ogive")
    arguments = ["run", "p.ogive", "--allow", "--runs", "40", "--workers", "1", "-o", "done.ogive"]
    ended = subprocess.run([sys.executable, "launcher.py", *arguments], cwd=tmp_path, timeout=300)
    assert ended.returncode == 0
    assert not open_project(tmp_path / "done.ogive").study.runs.failures
