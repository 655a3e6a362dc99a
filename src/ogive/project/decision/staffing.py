"""The first comparison of a process's staffing: where one more server would do the most good."""

from ogive.core.errors import OgiveError
from ogive.project.decision.edits import with_questions, with_rules
from ogive.project.process.edits import counts_of
from ogive.project.process.slots import existing_process
from ogive.project.process.usual_loads import usual_loads
from ogive.project.state import Project

_MOST_TEAMS = 4


def with_staffing_alternatives(project: Project) -> Project:
    """As now, and one more server at each of the busiest teams."""
    loads = usual_loads(project).teams
    teams = [team for team in existing_process(project).teams_at_work if loads[team.name] > 0]
    if not teams:
        raise OgiveError("No server has any work, so there is no staffing to compare.")
    teams.sort(key=lambda team: -loads[team.name])
    more = [{team.decision: max(counts_of(project, team)) + 1.0} for team in teams[:_MOST_TEAMS]]
    return with_questions(with_rules(project, costs=()), alternatives=({}, *more))
