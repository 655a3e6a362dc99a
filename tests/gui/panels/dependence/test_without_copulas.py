import pytest

from ogive.cli.main import run
from ogive.core.dependence.pair_copulas import PairShape
from ogive.project.dependence.edits import replacing, with_shape
from ogive.project.storage.archive import save_project

REASON = "Tail copulas need the library pyvinecopulib"


@pytest.fixture
def air(without_copulas, app):
    app.click("New York")
    return app


def test_asking_for_tails_gives_the_reason(air):
    air.show_tab("Extremes")
    assert air.message.level != "error"
    air.click("Choose tails from the data")
    assert air.message.text.startswith(REASON)
    air.choose(air.tab.family, "clayton")
    assert air.message.text.startswith(REASON)


def test_a_saved_project_keeps_its_tails_and_says_why_they_cannot_be_drawn(air, tmp_path, capsys):
    group = with_shape(air.project.vectors[0], 0, 1, PairShape("gumbel"))
    path = tmp_path / "tails.ogive"
    save_project(replacing(group)(air.project), path)
    air.workspace.document.mark_saved(tmp_path / "other.ogive")
    air.open(path)
    assert air.message.text.startswith(REASON) and air.project.vectors == (group,)
    air.show_in_sidebar("Correlation")
    assert air.message.text.startswith(REASON)
    air.choose(air.page.model, "norta")
    assert air.message.level != "error" and air.project.vectors[0].tails == group.tails
    assert run(["sample", str(path), "-n", "3"]) == 2
    assert REASON in capsys.readouterr().err
