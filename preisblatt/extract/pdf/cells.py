"""Rules to grids of cells, with pdfplumber's table functions."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from pdfplumber.table import edges_to_intersections, merge_edges

from preisblatt.extract.layout import Box

# In points: rules this near to each other are one, and ends this near touch.
TOLERANCE = 3.0
# More rules than this are a drawing, and finding their cells would take long.
MAX_EDGES = 400

Edge = dict[str, Any]


def grids_of(rules: list[Box]) -> list[list[Box]]:
    """The cells of each set of rules that touch one another."""
    edges = [_edge(rule) for rule in dict.fromkeys(rules)]
    if not any(edge["orientation"] == "v" for edge in edges):
        return []
    edges = merge_edges(edges, TOLERANCE, TOLERANCE, TOLERANCE, TOLERANCE)
    if len(edges) > MAX_EDGES:
        return []
    grids = []
    for group in _connected(edges):
        crossings = edges_to_intersections(_closed(group), TOLERANCE, TOLERANCE)
        grids.append(list(_cells(crossings)))
    return [grid for grid in grids if len(grid) > 1]


def _cells(crossings: dict[tuple[float, float], dict[str, list[Edge]]]) -> Iterator[Box]:
    """The smallest closed rectangle to the lower right of each crossing."""
    points = sorted(crossings)
    along: dict[int, list[tuple[float, float]]] = {}
    for point in points:
        for edge in (*crossings[point]["v"], *crossings[point]["h"]):
            along.setdefault(id(edge), []).append(point)
    joined = {
        point: {p for edges in crossings[point].values() for e in edges for p in along[id(e)]}
        for point in points
    }
    for x0, top in points:
        bottoms = sorted(y for x, y in joined[x0, top] if x == x0 and y > top)
        rights = sorted(x for x, y in joined[x0, top] if y == top and x > x0)
        for bottom, x1 in product(bottoms, rights):
            if (x1, bottom) in joined[x0, bottom] and (x1, bottom) in joined[x1, top]:
                yield Box(x0, top, x1, bottom)
                break


def _edge(rule: Box) -> Edge:
    x0, top, x1, bottom = rule
    horizontal = x1 - x0 > bottom - top
    if horizontal:
        top = bottom = (top + bottom) / 2
    else:
        x0 = x1 = (x0 + x1) / 2
    sides = {"x0": x0, "x1": x1, "top": top, "bottom": bottom}
    return {
        **sides,
        "width": x1 - x0,
        "height": bottom - top,
        "orientation": "h" if horizontal else "v",
    }


def _connected(edges: list[Edge]) -> list[list[Edge]]:
    across = [edge for edge in edges if edge["orientation"] == "h"]
    groups: list[tuple[set[int], list[Edge]]] = []
    for down in (edge for edge in edges if edge["orientation"] == "v"):
        x, top, bottom = down["x0"], down["top"] - TOLERANCE, down["bottom"] + TOLERANCE
        met = {
            n
            for n, edge in enumerate(across)
            if top <= edge["top"] <= bottom
            and edge["x0"] - TOLERANCE <= x <= edge["x1"] + TOLERANCE
        }
        members = [down]
        for group in [group for group in groups if group[0] & met]:
            met |= group[0]
            members += group[1]
            groups.remove(group)
        groups.append((met, members))
    return [members + [across[n] for n in sorted(met)] for met, members in groups if met]


def _closed(edges: list[Edge]) -> list[Edge]:
    """The edges with a frame around them. Tables lack one by design, or at a page break."""
    x0, x1 = min(edge["x0"] for edge in edges), max(edge["x1"] for edge in edges)
    top, bottom = min(edge["top"] for edge in edges), max(edge["bottom"] for edge in edges)
    frame = [Box(x0, y, x1, y) for y in (top, bottom)] + [Box(x, top, x, bottom) for x in (x0, x1)]
    return merge_edges([*edges, *map(_edge, frame)], TOLERANCE, TOLERANCE, TOLERANCE, TOLERANCE)
