from ogive.project.labs import edits
from ogive.project.labs.lab import parse_lab
from ogive.project.labs.record import LabWork
from ogive.project.labs.scoring import outcomes
from ogive.project.state import Project
from ogive.views.labs.progress import lab_progress, steps_left

LAB = parse_lab(
    "# Title\nWelcome.\n1. Guess. <!-- predict --> <!-- reason: Because. -->\n"
    "2. Look. <!-- done: page = decide -->\nGoodbye.",
    "mine",
)
START = LabWork("mine")


def shown(work):
    return lab_progress(LAB, outcomes(LAB, work, Project()))


def test_a_prediction_is_explained_once_its_outcome_is_seen():
    work = edits.answered(LAB, START, Project(), "[a](#0)")
    assert shown(work).now == "**2. Do.** Look."
    assert r"\[a\]" in shown(work).behind and "Because." not in shown(work).behind
    work = edits.followed(LAB, work, Project(), {"page": "decide"})
    assert shown(work).behind.endswith("Because.") and shown(work).behind.count("✓") == 1
    assert shown(work).now == "**Done.** You have 1 of 1 marks.\n\nGoodbye."


def test_skipping_gives_no_tick_and_no_ending():
    progress = shown(edits.skipped(LAB, edits.skipped(LAB, START)))
    assert progress.count == "0 of 2, 2 skipped" and "✓" not in progress.behind
    assert "Done" not in progress.now and "Goodbye" not in progress.now


def test_a_wrong_choice_is_told_the_answer_and_what_is_left_is_named():
    text = "# T\n1. Which?\n- [ ] this\n- [x] that\n<!-- choice -->\n2. Why? <!-- words -->"
    lab = parse_lab(text, "mine")
    found = outcomes(lab, edits.answered(lab, START, Project(), "this"), Project())
    assert lab_progress(lab, found).behind.endswith("**The answer**: that")
    assert steps_left(found) == "Step 2 is left to do."
