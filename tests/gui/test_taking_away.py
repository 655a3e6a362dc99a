import os
import subprocess
import sys
from dataclasses import replace

import pytest

from ogive import distribution, open_project
from ogive.gui.startup import _report_exceptions_in
from ogive.gui.widgets import dialogs


def test_copy_for_says_what_to_expect(app):
    app.click("Air-conditioner")
    assert app.copy_for("Arena") == "EXPO(108.0833333)"
    assert "mean of 108.1 and an sd of 108.1" in app.message.text
    app.trigger("draw")
    app.copy_for("Simio")
    assert app.message.level == "warning" and "unverified" in app.message.text


def use_curve(app, curve):
    def edit(project):
        return replace(project, inputs=(replace(project.inputs[0], distribution=curve),))

    app.click("Air-conditioner")
    app.window.workspace.edit("change the curve", edit)
    app.settle()


def test_a_warning_follows_its_curve_to_the_clipboard(app):
    use_curve(app, distribution("normal", mean=108, sd=130))
    assert app.copy_for("Arena") == "NORM(108.0, 130.0)"
    assert app.message.level == "warning" and "normal gives a negative value" in app.message.text


@pytest.mark.parametrize(("suffix", "start"), [("html", b"<!DOCTYPE"), ("pdf", b"%PDF")])
def test_reports_are_written(geyser, suffix, start, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "save_path", lambda *_: tmp_path / "report")
    geyser.answer("Choose a file…")
    geyser.trigger(f"report {suffix}")
    assert (tmp_path / "report").read_bytes().startswith(start)


def test_a_group_becomes_a_module(app, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "save_path", lambda *_: tmp_path / "inputs.py")
    app.click("New York")
    app.click("More options")
    app.click("Python module")
    module = {}
    exec((tmp_path / "inputs.py").read_text("utf-8"), module)
    assert module["sample"](5000, 1)["ozone"].mean() == pytest.approx(42, abs=2)


def test_help_opens_the_page_for_the_place(app):
    app.show_in_sidebar("Arrivals")
    app.trigger("manual")
    assert app.window.menus.manual.text.toPlainText().startswith("Arrivals")


def test_work_is_offered_back_after_a_kill(open_app):
    script = """
import os
from ogive.gui import commands
from ogive.gui.background import warmup
from ogive.gui.startup import open_window
app, window = open_window()
window.autosave.timer.setInterval(0)
commands.draw_curve(window.workspace)
while not window.autosave.path.exists():
    app.processEvents()
os._exit(9)
"""
    assert (
        subprocess.run([sys.executable, "-c", script], env=os.environ, timeout=120).returncode == 9
    )
    app = open_app()
    assert "ended without saving" in app.message.text
    app.click("Recover it")
    assert len(app.project.inputs) == 1 and app.workspace.document.modified
    app.window.autosave.write().result()
    assert "ended without" not in open_app().message.text  # a living window's copy is no orphan


def test_an_unexpected_error_is_logged_and_the_project_still_saves(
    sketch, tmp_path, monkeypatch, caplog
):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(dialogs, "save_path", lambda *_, **__: tmp_path / "a.ogive")
    _report_exceptions_in(sketch.window)
    sys.excepthook(KeyError, KeyError("odd"), None)
    assert "fault of its own" in sketch.message.text and "odd" in caplog.text
    sketch.trigger("save")
    assert len(open_project(tmp_path / "a.ogive").inputs) == 1


def test_the_self_test_passes():
    ended = subprocess.run(
        [sys.executable, "-m", "ogive", "--self-test"], capture_output=True, text=True, timeout=300
    )
    assert ended.returncode == 0, ended.stderr
    assert "ok: starts worker processes" in ended.stdout
