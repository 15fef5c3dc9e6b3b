"""A legend's samples are on the pipe layers, and its symbols are fixtures' blocks, but none is part of the network."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.box_index import BoxIndex
from ...base.findings import Finding, info
from ...base.names import words
from ...catalogue.usual_names import usual_system
from ...model.drawn_geometry import DrawnText, Symbol
from ..graph.pipe_graph import PipeGraph, point_array

_LONGEST, _TO_CAPTION, _ROW_PITCH = 30, 8, 10  # in text heights


class _Sample(NamedTuple):
    edge: int
    left: float
    right: float
    caption: DrawnText


def drop_legends(
    graph: PipeGraph, symbols: list[Symbol], notes: list[DrawnText], clear_m: float
) -> tuple[list[Symbol], list[Finding]]:
    """Takes the samples out of the graph, and gives the symbols that are left.

    A sample is a lone level line with a caption in line with it. Several of one length, one above
    another, are a legend, and so is one whose caption names its own system or layer.
    """
    columns: dict[tuple[int, int], list[_Sample]] = defaultdict(list)
    for sample in _samples(graph, notes, clear_m):
        columns[round(sample.left * 20), round(sample.right * 20)].append(sample)
    dropped, findings = set[int](), []
    for column in columns.values():
        while column:
            rows = _rows(column[0].caption, notes)
            samples = [sample for sample in column if sample.caption in rows]
            column = [sample for sample in column if sample not in samples]
            edge, first = graph.edges[samples[0].edge], samples[0]
            is_named = usual_system(first.caption.text) == edge.system or words(first.caption.text) == words(edge.layer)
            # One alone could be a pipe up to a break that holds its system's name.
            if (is_named and _is_far_off(graph, first)) or len({sample.caption.text for sample in samples}) > 1:
                dropped.update(sample.edge for sample in samples)
                xs = [first.left, first.right, *(point[0] for row in rows for point in row.corners)]
                ys, pad = [point[1] for row in rows for point in row.corners], first.caption.height_m
                inside = (min(xs) - pad, min(ys) - pad, max(xs), max(ys) + pad)
                symbols = [symbol for symbol in symbols if symbol.form == "point" or not _within(symbol, *inside)]
                findings.append(info("legend-skipped", graph.points[edge.start], count=len(samples)))
    if dropped:
        graph.edges = [edge for index, edge in enumerate(graph.edges) if index not in dropped]
        graph.settle()
    return symbols, findings


def _is_far_off(graph: PipeGraph, sample: _Sample) -> bool:
    segments, ends = graph.segments(), point_array([graph.points[node] for node in graph.edges[sample.edge][:2]])
    return all(segments.edge[near[2]] == sample.edge for near in segments.near(ends, 15 * sample.caption.height_m))


def _within(symbol: Symbol, left: float, bottom: float, right: float, top: float) -> bool:
    return left <= symbol.outline.x <= right and bottom <= symbol.outline.y <= top


def _samples(graph: PipeGraph, notes: list[DrawnText], clear_m: float) -> list[_Sample]:
    degree, points = graph.degrees(), graph.points
    lone = [
        index
        for index, edge in enumerate(graph.edges)
        if degree[edge.start] == degree[edge.end] == 1 and abs(points[edge.start][1] - points[edge.end][1]) < 1e-3
    ]
    if not lone or not notes:
        return []
    ends = point_array([points[node] for index in lone for node in graph.edges[index][:2]]).reshape(-1, 2, 3)
    corners = np.array([note.corners for note in notes])
    reach = np.array([(_TO_CAPTION * note.height_m, note.height_m / 2, 1.0) for note in notes])
    line, note = BoxIndex(corners.min(axis=1) - reach, corners.max(axis=1) + reach).overlaps(
        ends.min(axis=1), ends.max(axis=1)
    )
    found: dict[int, _Sample] = {}
    for place, other in sorted(
        zip(line.tolist(), note.tolist(), strict=True), key=lambda pair: _apart(ends[pair[0]], notes[pair[1]])
    ):
        caption, (left, right) = notes[other], sorted(ends[place, :, 0].tolist())
        is_beside = corners[other, :, 0].min() >= right - caption.height_m or corners[other, :, 0].max() <= left
        if is_beside and right - left <= _LONGEST * caption.height_m:
            found.setdefault(lone[place], _Sample(lone[place], left, right, caption))
    # One that is near a true pipe may be a part of it, between two breaks.
    segments = graph.segments()
    near = segments.near(ends.reshape(-1, 3), clear_m)
    joined = {lone[place // 2] for _, place, segment, _ in near if int(segments.edge[segment]) not in found}
    return [sample for index, sample in sorted(found.items()) if index not in joined]


def _apart(ends: Floats, note: DrawnText) -> float:
    return float(abs(ends[0, 1] - (note.corners[0][1] + note.corners[3][1]) / 2))


def _rows(caption: DrawnText, notes: list[DrawnText]) -> list[DrawnText]:
    """The captions that stand in one column with this one."""
    x, height = caption.corners[0][0], caption.height_m
    aligned = sorted(
        (note for note in notes if abs(note.corners[0][0] - x) <= height), key=lambda note: note.corners[0][1]
    )
    rows: list[DrawnText] = []
    for note in aligned:
        if rows and note.corners[0][1] - rows[-1].corners[3][1] > _ROW_PITCH * height:
            if caption in rows:
                break
            rows = []
        rows.append(note)
    return rows
