"""The outline of the part of a map that lies above a level, by marching squares."""

from __future__ import annotations

from itertools import product

from heatsym.writing.figures.chart import Map, Point, Run

_Node = tuple[int, int]
# A side of a cell that the outline crosses: its node above the level, then the other.
_Crossing = tuple[_Node, _Node]


def outlines(field: Map, level: float) -> list[Run]:
    """Closed loops, each with the higher ground on its left. At the border of the map they follow the border."""
    values = {(i, j): value for i, row in enumerate(field.values) for j, value in enumerate(row)}
    above = {node for node, value in values.items() if value > level}
    following: dict[_Crossing, _Crossing] = {}
    for i, j in product(range(-1, len(field.rows)), range(-1, len(field.columns))):
        corners = [(i, j), (i, j + 1), (i + 1, j + 1), (i + 1, j)]
        for k in range(4):
            if corners[k - 1] in above and corners[k] not in above:
                back = next(m for m in range(k - 1, k - 5, -1) if corners[(m - 1) % 4] not in above)
                following[corners[k - 1], corners[k]] = (corners[back % 4], corners[(back - 1) % 4])

    def place(high: _Node, low: _Node) -> Point:
        x, y = field.columns[high[1]], field.rows[high[0]]
        if low not in values:
            return x, y
        part = (values[high] - level) / (values[high] - values[low])
        return x + part * (field.columns[low[1]] - x), y + part * (field.rows[low[0]] - y)

    loops = []
    while following:
        crossing, loop = next(iter(following)), []
        while crossing in following:
            loop.append(place(*crossing))
            crossing = following.pop(crossing)
        loops.append((*loop, loop[0]))
    return loops
