"""The boxes of a process's grid, and arrows that keep to the gaps between them."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from ogive.core.process.spec import LEAVES
from ogive.project.process.slots import ARRIVES
from ogive.views.process.flows import Way
from ogive.views.process.layout import Cell

Point = tuple[float, float]

WIDTH, ACROSS, DOWN = 132, 54, 50
"""Of a station's box, and of the gaps between columns and between rows."""
_ARRIVALS_WIDTH, _EXIT_WIDTH, _EXIT_HEIGHT = 112, 54, 30
_EDGE, _ABOVE = 6, 38
_LANES = (0, -5, 5, -9, 9)
_CORNER = 9


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def centre(self) -> Point:
        return self.left + self.width / 2, self.top + self.height / 2

    def holds(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.top <= point[1] <= self.bottom


class Grid:
    def __init__(self, cells: Mapping[str, Cell], height: float) -> None:
        self.cells, self._height = cells, height
        self.boxes = {name: self._box(name) for name in cells}
        rows = max(row for _, row in cells.values()) + 1
        self.size = self.boxes[LEAVES].right + _EDGE, _ABOVE + rows * (height + DOWN) - _EDGE

    def paths(self, ways: list[Way]) -> dict[Way, list[Point]]:
        """Each arrow as a line through points."""
        direct = {way: path for way in ways if (path := self._within_column(way))}
        around = [way for way in ways if way not in direct]
        starts, ends = self._ports(around, leaving=True), self._ports(around, leaving=False)
        used: Counter[tuple[str, int]] = Counter()
        for way in around:
            if self._is_clear(way):
                direct[way] = _curve(starts[way], ends[way])
            else:
                direct[way] = _rounded(self._detour(way, starts[way], ends[way], used))
        return direct

    def _box(self, name: str) -> Box:
        column, row = self.cells[name]
        top = _ABOVE + row * (self._height + DOWN)
        if name == ARRIVES:
            return Box(_EDGE, top, _ARRIVALS_WIDTH, self._height)
        left = _EDGE + _ARRIVALS_WIDTH + ACROSS + (column - 1) * (WIDTH + ACROSS)
        if name == LEAVES:
            return Box(left, top + (self._height - _EXIT_HEIGHT) / 2, _EXIT_WIDTH, _EXIT_HEIGHT)
        return Box(left, top, WIDTH, self._height)

    def _within_column(self, way: Way) -> list[Point]:
        """A loop to the same station, or a step to the one above or below. Otherwise empty."""
        (column, row), target = self.cells[way.source], self.cells[way.target]
        box, other = self.boxes[way.source], self.boxes[way.target]
        if way.source == way.target:
            out, back, low = box.right - 10, box.right - 32, box.bottom + 14
            return _rounded([(out, box.bottom), (out, low), (back, low), (back, box.bottom)])
        if target == (column, row + 1):
            return [(box.left + 12, box.bottom), (box.left + 12, other.top)]
        if target == (column, row - 1):
            return [(box.left + 28, box.top), (box.left + 28, other.bottom)]
        return []

    def _is_clear(self, way: Way) -> bool:
        """Whether it can go forward along its source's row, and turn in the last gap."""
        (column, row), (last, _) = self.cells[way.source], self.cells[way.target]
        taken = set(self.cells.values())
        return last > column and not any((each, row) in taken for each in range(column + 1, last))

    def _gap(self, way: Way) -> int:
        """The row above which a detour runs: a loop's below its stations, and a leap's above."""
        (column, row), (last, other) = self.cells[way.source], self.cells[way.target]
        return row + 1 if other > row or (other == row and last < column) else row

    def _ports(self, ways: list[Way], leaving: bool) -> dict[Way, Point]:
        """Spread along each box's side, in the order of where the arrows come from or go."""

        def level(way: Way) -> float:
            if self._is_clear(way):
                return self.cells[way.target if leaving else way.source][1]
            return self._gap(way) - 0.5

        sides, ports = defaultdict(list), {}
        for way in sorted(ways, key=level):
            sides[way.source if leaving else way.target].append(way)
        for name, own in sides.items():
            box = self.boxes[name]
            step = min(14, (box.height - 12) / len(own))
            for place, way in enumerate(own):
                height = box.centre[1] + step * (place - (len(own) - 1) / 2)
                ports[way] = box.right if leaving else box.left, height
        return ports

    def _detour(
        self, way: Way, start: Point, end: Point, used: Counter[tuple[str, int]]
    ) -> list[Point]:
        def lane(kind: str, place: int) -> float:
            used[kind, place] += 1
            return _LANES[(used[kind, place] - 1) % len(_LANES)]

        gap = self._gap(way)
        out = start[0] + 15 + lane("out", self.cells[way.source][0])
        back = end[0] - 22 + lane("in", self.cells[way.target][0])
        level = _ABOVE + gap * (self._height + DOWN) - DOWN / 2 + 2 + lane("row", gap)
        return [start, (out, start[1]), (out, level), (back, level), (back, end[1]), end]


def along(path: list[Point], share: float) -> Point:
    left = share * sum(math.dist(*pair) for pair in pairwise(path))
    for start, end in pairwise(path):
        if left <= (length := math.dist(start, end)):
            return _towards(start, end, left)
        left -= length
    return path[-1]


def distance_to(path: list[Point], point: Point) -> float:
    def nearest(start: Point, end: Point) -> Point:
        length = math.dist(start, end) or 1.0
        reach = sum((point[i] - start[i]) * (end[i] - start[i]) for i in (0, 1)) / length
        return _towards(start, end, min(max(reach, 0), length))

    return min(math.dist(point, nearest(*pair)) for pair in pairwise(path))


def clearance(paths: list[list[Point]], point: Point, enough: float) -> float:
    """The distance to the nearest path, if that is less than `enough`."""
    left, right = point[0] - enough, point[0] + enough
    top, bottom = point[1] - enough, point[1] + enough
    room = enough
    for path in paths:
        for (x0, y0), (x1, y1) in pairwise(path):
            is_aside = (x0 < left and x1 < left) or (x0 > right and x1 > right)
            if not (is_aside or max(y0, y1) < top or min(y0, y1) > bottom):
                room = min(room, distance_to([(x0, y0), (x1, y1)], point))
    return room


def _towards(start: Point, end: Point, distance: float) -> Point:
    share = distance / (math.dist(start, end) or 1.0)
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _bezier(controls: list[Point], count: int) -> list[Point]:
    def at(share: float) -> Point:
        points = controls
        while len(points) > 1:
            points = [_towards(a, b, share * math.dist(a, b)) for a, b in pairwise(points)]
        return points[0]

    return [at(step / count) for step in range(count + 1)]


def _curve(start: Point, end: Point) -> list[Point]:
    first, last = end[0] - ACROSS, end[0] - 9
    middle = (first + last) / 2
    bend = [(first, start[1]), (middle, start[1]), (middle, end[1]), (last, end[1])]
    return [start, *_bezier(bend, 16), end]


def _rounded(corners: list[Point]) -> list[Point]:
    path = [corners[0]]
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        reach = min(_CORNER, math.dist(before, corner) / 2, math.dist(corner, after) / 2)
        path += _bezier(
            [_towards(corner, before, reach), corner, _towards(corner, after, reach)], 4
        )
    return [*path, corners[-1]]
