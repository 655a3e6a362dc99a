"""A process as a picture: its boxes and arrows, and what is written on them."""

import math
import textwrap
from collections import Counter
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ogive.core.process.spec import LEAVES, Process, Station
from ogive.core.readable import readable
from ogive.core.uncertainty.shares import contenders
from ogive.core.wording import counted
from ogive.project.process.edits import counts_of
from ogive.project.process.slots import ARRIVES, chances_in
from ogive.views.process.arrows import Box, Grid, Point, along, clearance, distance_to
from ogive.views.process.flows import Way
from ogive.views.process.layout import cells_of
from ogive.views.process.standing import Result, Standing, load_text

LINE = 14
_NAME_LETTERS, _DETAIL_LETTERS, _TEAM_LETTERS = 18, 21, 10
_RARE = 0.05
"""Moves for each case."""
_PADDING = 16
_REACH = 7
_MOST_LABELS = 30
_SEPARATOR = "\x1f"
_TOO_CLOSE = "The shares are rough: no input is clearly most to blame."
_WORTH_SAYING = 0.1
_CLEARANCE = 12
"""Around the middle of a label."""
_SPOTS = sorted((step / 20 for step in range(2, 18)), key=lambda share: abs(share - 0.45))
Look = Literal["plain", "picked", "faded"]
Tone = Literal["plain", "faint", "caution", "bad"]


class Pick(NamedTuple):
    """What is selected: a station, the arrivals, or an arrow from one of them."""

    station: str = ""
    target: str = ""

    @classmethod
    def of(cls, part: str) -> "Pick":
        return cls(*part.split(_SEPARATOR, 1))

    @property
    def part(self) -> str:
        return _SEPARATOR.join(filter(None, self))


@dataclass(frozen=True)
class Node:
    name: str
    box: Box
    title: list[str]
    details: list[str]
    tone: Tone
    load: float | None
    """Of its team."""
    share: float | None
    tip: str


@dataclass(frozen=True)
class Arrow:
    way: Way
    path: list[Point]
    width: float
    label: str
    label_at: Point
    look: Look


@dataclass(frozen=True)
class Diagram:
    size: Point
    nodes: list[Node]
    """From left to right, and down each column."""
    arrows: list[Arrow]
    picked: Pick
    stale: bool
    note: str
    """What has been left out, or else how to read the shares."""

    def at(self, point: Point) -> Pick:
        for node in self.nodes:
            if node.box.holds(point) and node.name != LEAVES:
                return Pick(node.name)
        near = [(distance_to(arrow.path, point), arrow.way) for arrow in self.arrows]
        if near and (nearest := min(near, key=lambda each: each[0]))[0] <= _REACH:
            return Pick(nearest[1].source, nearest[1].target)
        return Pick()

    def node(self, name: str) -> Node | None:
        return next((node for node in self.nodes if node.name == name), None)

    def tip(self, pick: Pick) -> str:
        for way in (arrow.way for arrow in self.arrows):
            if (way.source, way.target) == pick:
                return f"{title_of(way.source)} to {title_of(way.target)}: {_chance(way.chance)}"
        node = self.node(pick.station)
        return node.tip if node else ""


class _Caption(NamedTuple):
    details: list[str]
    tone: Tone = "plain"
    load: float | None = None


def title_of(name: str) -> str:
    return {ARRIVES: "Arrivals", LEAVES: "Leave"}.get(name, name)


def diagram_of(standing: Standing, result: Result | None = None, part: str = "") -> Diagram:
    """`part` is that of a `Pick`."""
    stations, picked = standing.process.stations, Pick.of(part)
    cells = cells_of(list(dict.fromkeys(each.name for each in stations)), standing.flows)
    titles = {name: _wrapped(title_of(name)) for name in cells}
    grid = Grid(cells, _PADDING + LINE * (2 + max(map(len, titles.values()))))
    captions = {each.name: _station_caption(standing, each) for each in stations}
    captions |= {ARRIVES: _arrivals_caption(standing), LEAVES: _Caption([])}
    for name in standing.at_fault():
        if captions[name].tone != "bad":
            captions[name] = _Caption([captions[name].details[0], "has a fault"], "bad")
    shares, nodes = result.shares(standing) if result else {}, []
    for name in sorted(cells, key=lambda name: cells[name]):
        details, tone, load = captions[name]
        tip = f"{title_of(name)}: {'; '.join(filter(None, details))}"
        if name in shares:
            tip += f"; {shares[name]:.0%} of the uncertainty"
        short = [_shortened(line, _DETAIL_LETTERS) for line in details]
        box = grid.boxes[name]
        nodes.append(Node(name, box, titles[name], short, tone, load, shares.get(name), tip))
    stale = bool(result and result.stale)
    note = _note(standing)
    if result and shares and not stale and not part:
        note = f"{_on_shares(standing, result, shares)} {note}".strip()
    return Diagram(grid.size, nodes, _arrows(standing, grid, picked), picked, stale, note)


def _on_shares(standing: Standing, result: Result, shares: dict[str, float]) -> str:
    text = _TOO_CLOSE
    if len(contenders(result.found)) < 2:
        text = _on_the_largest(standing, result, shares)
    if (rest := 1 - result.found.explained) >= _WORTH_SAYING:
        text += f" {rest:.0%} cannot be laid at any one input."
    return text


def _on_the_largest(standing: Standing, result: Result, shares: dict[str, float]) -> str:
    """Why a box's share is more than the sentence gives to the input of the same name."""
    station = max(shares, key=shares.__getitem__)
    first, *others = result.parts(standing.inputs_at()[station]).items()
    whole, own = round(100 * shares[station]), round(100 * first[1])
    if whole == own:
        return ""
    rest = f"“{others[0][0]}”" if len(others) == 1 else "its other inputs"
    return (
        f"The {whole}% at {title_of(station)} is {own}% from “{first[0]}” and {whole - own}% "
        f"from {rest}."
    )


def _station_caption(standing: Standing, station: Station) -> _Caption:
    process, loads = standing.process, standing.loads
    team, servers = process.team(station.team), "a pure delay"
    is_shared = sum(each.team == station.team for each in process.stations) > 1
    if team:
        counts = counts_of(standing.project, team)
        servers = counted(max(counts), "server")
        if min(counts) < max(counts):
            servers = f"{min(counts)} to {max(counts)} by the hour"
        if is_shared:
            servers = f"{max(counts)} in team {_team_letter(process, team.name)}"
    if station.name not in standing.flows.steps:
        return _Caption([servers, "no case comes here"], "faint")
    if not station.time and not station.class_times:
        return _Caption([servers, "needs a time"], "bad")
    if not loads or not team:
        return _Caption([servers, ""])
    own, whole = loads.stations[station.name], loads.teams[team.name]
    if team.name in loads.overloaded:
        return _Caption([servers, f"{load_text(whole)}: can’t keep up"], "bad", whole)
    text = f"load {load_text(own)}"
    if is_shared:
        text += f", team {load_text(whole)}"
    return _Caption([servers, text], "caution" if whole >= 0.9 else "plain", whole)


def _team_letter(process: Process, name: str) -> str:
    """Stands for a shared team's name, if that is too long for a box."""
    sizes = Counter(each.team for each in process.stations if each.team)
    place = [team for team in sizes if sizes[team] > 1].index(name)
    return name if len(name) <= _TEAM_LETTERS else chr(ord("A") + place % 26) * (1 + place // 26)


def _arrivals_caption(standing: Standing) -> _Caption:
    project, process = standing.project, standing.process
    extras = ["batches"] if process.batch_size else []
    if classes := chances_in(project, process.class_mix):
        extras.append(f"{len(classes)} classes")
    item = project.find_input(process.arrivals)
    if item and item.distribution:
        mean = readable(item.distribution.moments().mean, 3)
        return _Caption([f"every {mean} {item.unit or process.unit}", ", ".join(extras)])
    if project.find_arrivals(process.arrivals):
        return _Caption(["at a varying rate", ", ".join(extras)])
    return _Caption(["how often?", ""], "bad")


def _arrows(standing: Standing, grid: Grid, picked: Pick) -> list[Arrow]:
    every, main = standing.flows.ways, standing.flows.main_ways()
    is_thinned = len(main) < len(every)
    own = [way for way in every if way.source == picked.station]
    paths = grid.paths(list(dict.fromkeys([*main, *own])))
    busiest = max((way.flow for way in every), default=0.0) or 1.0
    loops = {w: (p[-1][0] - 22, p[-1][1] + 9) for w, p in paths.items() if w.source == w.target}
    arrows, taken = [], list(loops.values())
    for way in sorted(paths, key=lambda way: (way not in own, -way.flow)):
        look = _look(way, picked, is_thinned)
        label, spot = "", paths[way][0]
        is_worded = look != "faded" and (way in own or len(paths) <= _MOST_LABELS)
        if is_worded and way in loops:
            label, spot = _chance(way.chance), loops[way]
        elif is_worded and way.chance < 1 - 1e-9 and (free := _free_spot(way, paths, grid, taken)):
            label, spot = _chance(way.chance), free
            taken.append(free)
        width = 1.0 + 2.2 * math.sqrt(way.flow / busiest)
        arrows.append(Arrow(way, paths[way], width, label, spot, look))
    return arrows[::-1]


def _look(way: Way, picked: Pick, is_thinned: bool) -> Look:
    if way.source == picked.station and picked.target in ("", way.target):
        return "picked"
    is_aside = (
        picked.station not in (way.source, way.target) if picked.station else way.flow < _RARE
    )
    return "faded" if is_thinned and is_aside else "plain"


def _free_spot(
    way: Way, paths: dict[Way, list[Point]], grid: Grid, taken: list[Point]
) -> Point | None:
    """Off the boxes and other labels, and clear of other arrows, or else as far as can be."""
    others = [path for other, path in paths.items() if other != way]
    best, most = None, -1.0
    for x, y in (along(paths[way], share) for share in _SPOTS):
        if any(abs(x - other[0]) <= 32 and abs(y - other[1]) <= LINE for other in taken):
            continue
        corners = [(x + across, y + down) for across in (-14, 14) for down in (-7, 7)]
        if any(box.holds(corner) for box in grid.boxes.values() for corner in corners):
            continue
        if (room := clearance(others, (x, y), _CLEARANCE)) > most:
            best, most = (x, y), room
        if room >= _CLEARANCE:
            break
    return best


def _note(standing: Standing) -> str:
    every, main = standing.flows.ways, standing.flows.main_ways()
    if len(main) == len(every):
        return ""
    share = sum(way.flow for way in main) / (sum(way.flow for way in every) or 1.0)
    return (
        f"{len(main)} of {len(every)} arrows are drawn, with {_chance(share)} of the moves. Click "
        "a station for its own."
    )


def _chance(chance: float) -> str:
    if chance < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= chance < 1 - 1e-9 else f"{chance:.0%}"


def _wrapped(name: str) -> list[str]:
    """On two lines at most. The end is kept, since like stations often differ only there."""
    first, *rest = textwrap.wrap(name, _NAME_LETTERS) or [""]
    return [first, _shortened(" ".join(rest), _NAME_LETTERS)] if rest else [first]


def _shortened(text: str, letters: int) -> str:
    half = letters // 2
    return text if len(text) <= letters else f"{text[: half - 1]}…{text[-half:]}"
