"""The window loses nobody's work, and writes over nothing that the project is made from."""

import os
from dataclasses import replace

import pytest

import ogive
from ogive.core.simulation.spec import ModelSpec
from ogive.gui.widgets import dialogs


def names(path):
    return [item.name for item in ogive.open_project(path).inputs]


@pytest.fixture
def shared(sketch, tmp_path):
    sketch.answer(tmp_path / "p.ogive")
    sketch.trigger("save")
    return tmp_path / "p.ogive"


@pytest.fixture
def late(sketch, shared, open_app):
    """A second window, whose file the first has saved since."""
    second = open_app()
    second.window.files.open_path(shared)
    second.settle()
    sketch.type(sketch.page.inspector.name, "theirs")
    assert sketch.window.files.save()
    second.type(second.page.inspector.name, "mine")
    return second


def test_a_changed_file_can_be_left_alone(late, shared):
    late.answer("Cancel")
    assert not late.window.files.save()
    assert late.workspace.document.modified
    late.answer("Save", shared.with_name("mine.ogive"))
    assert late.window.files.save()
    assert (names(shared), names(shared.with_name("mine.ogive"))) == (["theirs"], ["mine"])


def test_a_changed_file_is_kept_when_replaced(late, shared):
    late.answer("Yes")
    assert late.window.files.save()
    assert "p.backup-1.ogive" in late.message.text
    assert (names(shared), names(shared.with_name("p.backup-1.ogive"))) == (["mine"], ["theirs"])


def test_a_file_that_was_only_touched_is_saved_without_a_backup(sketch, shared):
    os.utime(shared, (0, 0))
    sketch.type(sketch.page.inspector.name, "mine")
    assert sketch.window.files.save()
    assert list(shared.parent.glob("*.ogive")) == [shared]


def test_saving_as_another_project_keeps_it(sketch, shared, monkeypatch):
    sketch.trigger("new")
    monkeypatch.setattr(dialogs, "_chosen", lambda _: [shared])
    assert sketch.window.files.save_as()
    assert (names(shared), names(shared.with_name("p.backup-1.ogive"))) == ([], ["input"])


def test_sources_and_impossible_paths_are_refused_at_once(sketch, shared, monkeypatch):
    def refusal(path):
        monkeypatch.setattr(dialogs, "_chosen", lambda _: [path])
        assert dialogs.save_path(sketch.page, "Write", "x.csv", "CSV (*.csv)") is None
        return sketch.message.text

    data, text = shared.with_name("d.csv"), "a,b\n1,2\n3,5\n"
    data.write_text(text)
    sketch.window.files.open_path(data)
    sketch.settle()
    data.write_text(text + "8,9\n")
    assert "would destroy “d.csv”" in refusal(data)
    assert "would destroy “p.ogive”" in refusal(shared)
    assert "Cannot write" in refusal(shared.parent / "missing" / "x.csv")
    data.write_text(text)
    sketch.window.files.save()
    sketch.window.files.open_path(shared)
    sketch.settle()
    assert "would destroy “d.csv”" in refusal(data)


def give_model(app, kind, text, **options):
    document = app.workspace.document
    document.restore(replace(document.committed, model=ModelSpec(kind, text=text, **options)))


@pytest.mark.parametrize(
    ("kind", "text", "python"),
    [
        ("script", "sim.py", ""),
        ("script", "sim.py", "no-such-python"),
        ("command", "run sim.py", ""),
        ("command", "run first.R --with=sim.py", ""),
    ],
)
def test_a_models_code_is_not_written_over(sketch, shared, monkeypatch, kind, text, python):
    for name in ("first.R", "sim.py"):
        shared.with_name(name).touch()
    give_model(sketch, kind, text, python=python)
    monkeypatch.setattr(dialogs, "_chosen", lambda _: [shared.with_name("sim.py")])
    assert dialogs.save_path(sketch.page, "Write", "x.py", "Python (*.py)") is None
    assert "would destroy “sim.py”" in sketch.message.text


@pytest.mark.parametrize(
    ("kind", "text"),
    [("script", ""), ("script", "gone.py"), ("command", 'run "sim'), ("command", "run p.ogive")],
)
def test_no_model_stands_in_the_way_of_saving(sketch, shared, monkeypatch, kind, text):
    give_model(sketch, kind, text)
    monkeypatch.setattr(dialogs, "_chosen", lambda _: [shared])
    assert sketch.window.files.save_as()
    assert ogive.open_project(shared).model.text == text
