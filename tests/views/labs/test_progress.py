from ogive.project.labs.lab import Lab, Step
from ogive.views.labs.progress import lab_progress

STEPS = (Step("Open the **Fit** page, and then, look at it.", ()), Step("Press Run.", ()))
LAB = Lab("Title", "Welcome.", STEPS, "Goodbye.", None)


def test_the_opening_comes_with_the_first_step():
    progress = lab_progress(LAB, 0)
    assert progress.markdown == f"Welcome.\n\n**Step 1.** {STEPS[0].text}"
    assert progress.count == "0 of 2"
    assert progress.can_skip


def test_a_later_step_stands_alone():
    assert lab_progress(LAB, 1).markdown == "**Step 2.** Press Run."


def test_a_finished_lab_closes_and_has_nothing_to_skip():
    progress = lab_progress(LAB, 2)
    assert progress.markdown == "**Done.** Goodbye."
    assert not progress.can_skip
