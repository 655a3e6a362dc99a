"""A study of a process, whose many outputs get a line each."""

from ogive.core.readable import readable
from ogive.core.uncertainty.level import level_text
from ogive.core.uncertainty.records import Findings
from ogive.core.uncertainty.shares import contenders
from ogive.project.process.check import MISSES, UNCHECKED
from ogive.project.state import Project, Study
from ogive.project.uncertainty.centre import centre_of
from ogive.views.view import span

_MOST_SOURCES = 8


def is_of_a_process(project: Project) -> bool:
    return project.model is not None and project.model.kind == "process"


def miss_of(found: Findings) -> str:
    """The warning that the model is not known to do what its log shows, if there is one."""
    return next((text for text in found.warnings if text.startswith((MISSES, UNCHECKED))), "")


def leading_shares(found: Findings) -> list[list[str]]:
    ranked = sorted(found.shares, key=lambda name: -found.shares[name])
    named = [name for name in ranked[:_MOST_SOURCES] if found.shares[name] >= 0.005]
    rows = []
    for name in named:
        share, error = found.shares[name], found.share_errors[name]
        rows.append([name, f"{share * found.explained:.0%} ± {2 * error * found.explained:.0%}"])
    if not rows:
        return []
    if others := ranked[len(named) :]:
        rest = sum(found.shares[name] for name in others) * found.explained
        rows.append([f"The other {len(others)}", f"{rest:.0%}"])
    if found.explained < 1:
        rows.append(["Unexplained", f"{1 - found.explained:.0%}"])
    return [["Input", "Share of the uncertainty"], *rows]


def outputs_table(study: Study) -> list[list[str]]:
    is_sure = all(found.sure for found in study.findings)
    heading = f"{level_text(study.design.level)} interval" if is_sure else "Roughly"
    rows = [["Output", "Estimate", heading, "Most to blame"]]
    for found in study.findings:
        low, high = found.interval
        leaders = contenders(found) if found.resolved else []
        rows.append(
            [
                f"{found.output} ({found.unit})" if found.unit else found.output,
                readable(centre_of(found), 3, high - low or None),
                span(low, high) if low < high else "",
                leaders[0] if len(leaders) == 1 else "",
            ]
        )
    return rows
