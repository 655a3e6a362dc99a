import os

import pytest
from chromium import CHROMIUM, Browser
from remote_workshop import MARKUP, WHEN, expert_of, workshop
from scipy import stats

from ogive.core.elicitation.curves import outcome
from ogive.project.elicitation.remote.forms import write_forms
from ogive.project.elicitation.remote.importing import files_in, import_answers

TYPED = {
    "1": {"low": "0", "high": "100", "0.5": "30", "0.25": "20,5", "0.75": "45"},
    "2": {"lowest": "30", "highest": "60", "best": "42", "confidence": "80"},
    "3": {"low": "0", "high": "8", "0.5": "1", "0.25": "0", "0.75": "2"},
    "4": {
        "0:0.5": "30%",
        "0:0.25": ".2",
        "0:0.75": ".4",
        "1:0.5": ".7",
        "1:0.25": ".6",
        "1:0.75": ".8",
    },
    "5": {"low": "0", "high": "50", "chip1": "3", "chip2": "8", "chip3": "6", "chip4": "3"},
    "6": {"low": "2", "high": "9", "mode": "4"},
    "7": {"low": "1", "high": "9", "mode": "3", "0.9": "6"},
}


@pytest.fixture
def browser(tmp_path):
    if os.name == "nt" or not CHROMIUM.exists():
        pytest.skip("needs Chromium, and a POSIX shell to start it")
    opened = Browser(tmp_path)
    yield opened
    opened.close()


def test_an_expert_types_on_a_phone_and_the_saved_file_is_imported(browser, tmp_path):
    project = workshop()
    page = write_forms(project, tmp_path)[0] / "Form for Ann.html"
    browser.open(page, 375, 700)
    assert MARKUP in browser.value("document.body.innerText")
    browser.type("1/0.5", "30")
    browser.type("1/0.75", "25")
    assert "75% point must be above the median" in browser.value("document.body.innerText")
    assert browser.value("document.querySelectorAll('path, img').length") == 0
    for key, answers in TYPED.items():
        for name, text in answers.items():
            browser.type(f"{key}/{name}", text)
    browser.type("1/rationale", "<b>Café</b>")
    text = browser.value("document.body.innerText")
    assert "7 of 7 answered" in text and "1 job in 20 is over" in text
    assert browser.value("document.querySelectorAll('path').length") == 8
    assert browser.value("document.documentElement.scrollWidth") == 375

    browser.click("#save")
    browser.wait_until(
        lambda: any(p["state"] == "completed" for p in browser.seen("Browser.downloadProgress"))
    )
    assert not browser.seen("Runtime.exceptionThrown")
    asked = {sent["request"]["url"] for sent in browser.seen("Network.requestWillBeSent")}
    assert asked == {page.as_uri()}
    project, lines = import_answers(project, files_in(tmp_path / "downloads"), WHEN)
    assert len(lines) == 7 and {line.result for line in lines} <= {"taken", "doubtful"}
    ann = {item.name: expert_of(project, item.name, "Ann") for item in project.inputs}
    assert all(outcome(each.opinion).curve for each in ann.values())
    assert ann["Repair time"].rationale == "<b>Café</b>"
    assert ann["Repair time"].opinion.given["0.25"] == 20.5
    assert ann["Fleet size"].opinion.given["confidence"] == 0.8
    assert ann["Mix"].opinion.given["0:0.5"] == 0.3
    assert ann["Tow"].opinion.chips[:5] == (0, 3, 8, 6, 3)

    for name, method in (("Wash", "three_point"), ("Paint", "pair")):
        opinion = ann[name].opinion
        sketched = browser.value(f"sketchOf('{method}', 'number', {opinion.given}, [])(0.95)")
        assert sketched == pytest.approx(outcome(opinion).curve.ppf(0.95), rel=0.01)
    normal = {str(p): float(stats.norm.ppf(p)) for p in (0.25, 0.5, 0.75)}
    sketched = browser.value(f"sketchOf('quartiles', 'number', {normal}, [])(0.95)")
    assert sketched == pytest.approx(stats.norm.ppf(0.95), rel=0.01)
