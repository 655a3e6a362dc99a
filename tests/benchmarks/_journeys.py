"""What `large_project` times. Each writes its files and yields, then yields each step's name."""

import numpy as np
from process_logs import clinic, log_text

from ogive.core.elicitation.opinion import Opinion
from ogive.gui.document import Place
from ogive.project import edits
from ogive.project.elicitation.meeting import Expert, Meeting, Workshop
from ogive.project.state import Project
from ogive.project.storage.archive import save_project

CASES_A_DAY = 70
PANEL = tuple(f"Expert {number}" for number in range(1, 13))


def two_columns(app, folder, rows):
    rng = np.random.default_rng(1)
    service = rng.gamma(3, 2, rows)
    table = np.column_stack([service, service + rng.gamma(2, 2, rows)])
    np.savetxt(folder / "times.csv", table, "%.5f", ",", header="a,b", comments="")
    yield
    app.open(folder / "times.csv")
    yield "open"
    app.click("Fit this column")
    yield "fit every family"
    for view in ("Value by", "Where", "Data checks", "Curves"):
        app.show_tab(view, app.tab.views.bar)
    yield "look at the diagnostics"
    app.show_tab("Shape")
    app.drag(app.tab.cdf, app.tab.cdf.handles[1].label, 10)
    app.trigger("undo")
    yield "drag and undo"
    app.show_in_sidebar("Correlation")
    app.click("Fit and correlate")
    yield "fit a second column and correlate"
    app.show_in_sidebar("Posterior")
    yield "posterior"
    app.show_in_sidebar("Uncertainty")
    app.click("A formula")
    app.click("Run")
    assert app.project.study.findings
    yield "study"
    app.show_in_sidebar("Decide")
    yield "data plan"
    yield from _report(app, folder)
    yield from _save_and_reopen(app, folder)


def event_log(app, folder, cases):
    (folder / "log.csv").write_text(log_text(clinic(), days=cases // CASES_A_DAY), "utf-8")
    yield
    app.open(folder / "log.csv")
    yield "open and discover"
    app.click("Make the inputs")
    yield "make the inputs"
    _go(app, "process")
    app.click("Run")
    assert app.project.study.findings
    yield "run the process"
    app.show_tab("Check against the log", app.page.bar)
    yield "check against the log"
    yield from _report(app, folder)
    yield from _save_and_reopen(app, folder)


def many_columns(app, folder, columns):
    table = np.random.default_rng(1).gamma(3, 2, (300, columns))
    names = ",".join(f"Station {number}" for number in range(columns))
    np.savetxt(folder / "study.csv", table, "%.3f", ",", header=names, comments="")
    yield
    app.open(folder / "study.csv")
    yield "open"
    _go(app, "many", app.project.datasets[0].id)
    app.click(f"Make {columns} inputs")
    assert len(app.project.inputs) == columns
    yield "fit every column"
    app.trigger("copy all arena")
    yield "copy all for Arena"
    _go(app, "input", app.project.inputs[-1].id)
    yield "show an input"
    app.show_tab("Shape")
    app.drag(app.tab.cdf, app.tab.cdf.handles[1].label, 10)
    app.trigger("undo")
    yield "drag and undo"
    yield from _save_and_reopen(app, folder)


def workshop(app, folder, quantities):
    project, lines = Project(workshop=Workshop("Depot", PANEL)), []
    experts = tuple(Expert(str(n), name, Opinion("quartiles")) for n, name in enumerate(PANEL, 1))
    rng = np.random.default_rng(1)
    for number in range(quantities):
        project = edits.add_input(project, f"Task {number}", meeting=Meeting(experts))
        for name in PANEL:
            values = (np.array([5, 150, 32, 20, 50]) * rng.uniform(0.6, 1.6)).round(1)
            lines.append(",".join([name, f"Task {number}", *map(str, values)]))
    save_project(project, folder / "empty.ogive")
    (folder / "room.csv").write_text("\n".join(["expert,quantity,min,max,median,25%,75%", *lines]))
    yield
    app.open(folder / "empty.ogive")
    _go(app, "workshop")
    yield "open"
    app.show_tab("Forms", app.page.tabs)
    app.answer(folder)
    app.click("Write the forms")
    yield "write the forms"
    app.answer(folder / "room.csv")
    app.click("Import a file")
    app.show_tab("Agenda", app.page.tabs)
    yield "import the judgements"
    app.click_cell(app.page.agenda.grid, 0, 2 + len(PANEL))
    app.click("Reveal")
    app.click("Use the pooled curve")
    app.click("Agenda")
    yield "pool a quantity"
    app.answer("Choose a file…", folder / "record.pdf")
    app.click("Save the record…")
    yield "save the record"
    yield from _save_and_reopen(app, folder)


def _go(app, *place):
    app.workspace.go(Place(*place))
    app.settle()


def _report(app, folder):
    app.answer("Choose a file…", folder / "report.html")
    app.trigger("report html")
    yield "report"


def _save_and_reopen(app, folder):
    if not app.workspace.document.path:
        app.answer(folder / "kept.ogive")
    app.trigger("save")
    yield "save"
    app.open(app.workspace.document.path)
    yield "reopen"
