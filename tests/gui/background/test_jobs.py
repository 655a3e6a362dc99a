import threading

import pytest

from ogive import printing
from ogive.core.errors import OgiveError
from ogive.core.fitting import fit as fitting


@pytest.fixture
def gate(monkeypatch):
    """Holds every fit, which goes on reporting progress, until the gate is set."""
    opened, real = threading.Event(), fitting.fit_sample

    def held(sample, request, progress=lambda _: None):
        while not opened.wait(0.002):
            progress(0.5)
        return real(sample, request, progress)

    monkeypatch.setattr(fitting, "fit_sample", held)
    yield opened
    opened.set()


def test_cancel_stops_a_fit_and_changes_nothing(geyser, gate):
    before = geyser.project
    geyser.click("Fit all", wait=False)
    (job,) = geyser.workspace.jobs.running
    geyser.wait_until(lambda: job.fraction > 0)
    geyser.click("Cancel")
    geyser.workspace.jobs.shut_down()  # returns only if the worker has really stopped
    assert job.outcome == "cancelled"
    assert geyser.project is before


def test_a_fit_of_a_deleted_input_is_dropped(geyser, gate):
    geyser.click("Fit all", wait=False)
    (job,) = geyser.workspace.jobs.running
    geyser.trigger("delete")
    gate.set()
    geyser.settle()
    assert job.outcome == "cancelled"
    assert not geyser.project.inputs


def test_a_late_fit_does_not_undo_work_done_by_hand(geyser, gate):
    geyser.click("Fit all", wait=False)
    geyser.page.tabs.setCurrentIndex(1)
    geyser.tab.points.raise_button.click()
    by_hand = geyser.curve
    gate.set()
    geyser.settle()
    assert geyser.curve == by_hand


def test_the_latest_request_wins_even_if_an_earlier_one_finishes(app):
    results, finished = [], threading.Event()
    app.workspace.run("key", "First", lambda job: finished.set() or "first", results.append)
    assert finished.wait(60)
    app.workspace.run("key", "Second", lambda job: "second", results.append)
    app.settle()
    assert results == ["second"]


@pytest.mark.parametrize(
    ("error", "text"), [(OgiveError("No good."), "No good."), (KeyError("x"), "fault of its own")]
)
def test_a_failure_is_a_sentence(app, error, text):
    def work(job):
        raise error

    app.workspace.run("key", "Failing", work, pytest.fail)
    app.settle()
    assert text in app.message.text
    assert app.message.level == "error"


def test_a_pdf_is_typeset_on_the_windows_thread(geyser, tmp_path, monkeypatch):
    threads, real = set(), printing._document
    monkeypatch.setattr(
        printing, "_document", lambda html: threads.add(threading.current_thread()) or real(html)
    )
    geyser.answer("Choose a file…", path := tmp_path / "report.pdf")
    geyser.trigger("report pdf")
    assert threads == {threading.main_thread()}
    assert path.read_bytes().startswith(b"%PDF") and "Wrote the report" in geyser.message.text


def test_steps_end_at_a_cancel_or_a_failure(app):
    ended, done = [], []

    def steps(count):
        try:
            yield from [0.5] * count
            raise OgiveError("The disk is full.")
        finally:
            ended.append(count)

    app.workspace.run("long", "Writing", lambda _: steps(10**6), done.append)
    (job,) = app.workspace.jobs.running
    app.wait_until(lambda: job.fraction == 0.5)
    app.click("Cancel")
    app.workspace.run("short", "Writing", lambda _: steps(3), done.append)
    app.settle()
    assert ended == [10**6, 3] and not done and app.message.text == "The disk is full."
