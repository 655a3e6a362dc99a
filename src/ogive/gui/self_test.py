"""``ogive --self-test``: whether an installed or bundled Ogive has all its parts."""

import os
import tempfile
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from ogive.core.errors import OgiveError
from ogive.gui.background import warmup
from ogive.gui.document import Place
from ogive.gui.startup import open_window


def self_test() -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["OGIVE_HOME"] = folder
        _exercise(Path(folder))
    return 0


def _exercise(folder: Path) -> None:
    import ogive
    from ogive.core.uncertainty.records import Design
    from ogive.formats.exports.registry import TITLES
    from ogive.printing import write_pdf
    from ogive.project.labs import lab
    from ogive.project.resources import EXAMPLES, MANUAL
    from ogive.project.simulation.binding import Machine
    from ogive.project.simulation.examples import example_project
    from ogive.project.uncertainty import studies
    from ogive.views.report.contents import report_blocks

    fitted = ogive.fit(ogive.read_table(EXAMPLES[0].path)["eruptions"], "bezier")
    _passed("fits a Bézier with a compiled kernel", fitted.ks < 0.05)
    _passed("exports", all(ogive.export(fitted.distribution, target) for target in TITLES))
    _check_files(folder)
    _check_copulas()
    project = example_project("queue")
    alone, apart = (
        studies.run_study(project, Design(runs=40), None, Machine(workers)) for workers in (1, 2)
    )
    _passed("starts worker processes", alone.findings[0].mean == apart.findings[0].mean)
    app, window = open_window()
    window.workspace.document.load(replace(project, study=apart), None)
    pages = "correlation", "arrivals", "posterior", "uncertainty", "decide", "process", "workshop"
    for place in (
        Place("data", project.datasets[0].id),
        *map(Place, pages),
        Place("input", project.inputs[0].id, "shape"),
    ):
        window.workspace.go(place)
        while window.workspace.jobs.running:
            app.processEvents()
    picture = window.grab().toImage()
    _passed(
        "draws", len({picture.pixel(picture.width() // 3, y) for y in range(picture.height())}) > 3
    )
    write_pdf(report_blocks(window.workspace.project, "Self-test"), folder / "report.pdf")
    _passed("writes a report", (folder / "report.pdf").stat().st_size > 10_000)
    _passed("has its labs and manual", bool(lab.lab_files()) and (MANUAL / "window.md").exists())
    window.workspace.jobs.shut_down()
    window.autosave.close()
    warmup.finish()


def _check_files(folder: Path) -> None:
    import ogive
    from ogive.formats.exports.workbook import Sheet, write_workbook

    write_workbook([Sheet("Times", ["time"], [[1.5], [2.5]])], folder / "times.xlsx")
    read = ogive.read_table(folder / "times.xlsx")["time"]
    _passed("writes and reads a workbook", list(read) == [1.5, 2.5])
    try:
        import_module("ogive.formats.tables.files.parquet")
    except OgiveError as reason:
        print(f"skipped: {reason}", flush=True)
    else:
        print("ok: has its Parquet reader", flush=True)


def _check_copulas() -> None:
    from ogive.core.dependence.copula_library import obstacle
    from ogive.core.dependence.pair_copulas import PairShape
    from ogive.core.dependence.vines import bicop

    if reason := obstacle():
        print(f"skipped: {reason}", flush=True)
    else:
        _passed("has its copulas", bicop(PairShape("clayton"), 0.5).tau > 0)


def _passed(name: str, passed: bool) -> None:
    if not passed:
        raise OgiveError(f"The self-test failed at: {name}.")
    print(f"ok: {name}", flush=True)
