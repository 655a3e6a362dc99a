"""The pages that a student hands in: the answers, and then the pictures."""

from dataclasses import replace

from ogive.core.progress import Progress, no_progress
from ogive.project.labs.lab import Lab
from ogive.project.labs.record import LabWork
from ogive.project.labs.scoring import outcomes
from ogive.project.report import ReportSettings
from ogive.project.state import Project
from ogive.views.labs.progress import VERDICTS, heading_of, marks_text, plain
from ogive.views.report.contents import report_blocks
from ogive.views.report.page import Answer, Block, Heading, Words

_BRIEF = ReportSettings(omitted=("data", "posterior", "expressions"))


def hand_in_blocks(
    lab: Lab, work: LabWork, project: Project, progress: Progress = no_progress
) -> list[Block]:
    found = outcomes(lab, work, project)
    caveat = "The marks that count are worked out from the project’s file."
    blocks: list[Block] = [Heading(1, lab.title), Answer(work.student, marks_text(found), caveat)]
    for index, outcome in enumerate(found):
        verdict = VERDICTS[outcome.state].lstrip("✓✗– ")
        answer = " ".join(outcome.answer.split())
        blocks += [
            Heading(3, heading_of(outcome.step, index)),
            Words(plain(outcome.step.text), quiet=True),
            Words(f"{verdict}: {answer}" if answer else verdict),
        ]
    report = report_blocks(replace(project, report=_BRIEF), lab.title, progress)
    first = next(i for i, b in enumerate(report) if isinstance(b, Heading) and b.starts_page)
    return blocks + report[first:]
