"""Leave the drawing's legend out.

A draughtsman draws a legend's sample lines on the pipe layers, and its symbols with the fixtures' own blocks.
None of them is part of the network. A sample is a lone level line with a caption in line with it. Several of one
length, one above another, are a legend, and so is one alone whose caption names its own system or layer.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...base.arrays import point_array
from ...base.box_index import BoxIndex
from ...base.findings import Finding, info
from ...base.names import words
from ...catalogue.words.usual_names import usual_system
from ...model.drawn_geometry import DrawnText, Symbol, SymbolForm
from ..graph.pipe_graph import PipeGraph

# These are in heights of the caption's text.
_LONGEST_SAMPLE = 30
_SAMPLE_TO_CAPTION = 8
_WIDEST_ROW_GAP = 10
_CLEAR_AROUND_LONE_SAMPLE = 15

_LEVEL_M = 1e-3  # the most that the ends of a level line differ in Y
_SAME_SHEET_M = 1.0  # the most that a sample and its caption differ in Z
_COLUMNS_PER_M = 20  # samples whose ends agree to 5 cm stand in one column


class _Sample(NamedTuple):
    edge: int
    left: float
    right: float
    caption: DrawnText


def drop_legends(
    graph: PipeGraph, symbols: list[Symbol], texts: list[DrawnText], clear_m: float
) -> tuple[list[Symbol], list[Finding]]:
    """Take the legends' samples out of the graph. Return the symbols that are in no legend, and a finding for each.

    A line within `clear_m` of a true pipe is never taken for a sample.
    """
    dropped: set[int] = set()
    findings = []
    for samples, rows in _candidates(_samples(graph, texts, clear_m), texts):
        if _is_legend(graph, samples):
            first = samples[0]
            dropped.update(sample.edge for sample in samples)
            symbols = _symbols_outside(symbols, first, rows)
            findings.append(info("legend-skipped", graph.points[graph.edges[first.edge].start], count=len(samples)))
    graph.remove_edges(dropped)
    return symbols, findings


def _samples(graph: PipeGraph, texts: list[DrawnText], clear_m: float) -> list[_Sample]:
    """Return the lone level lines that have a text in line with them, and no true pipe near."""
    degree = graph.degrees()
    points = graph.points
    lone = [
        index
        for index, edge in enumerate(graph.edges)
        if degree[edge.start] == degree[edge.end] == 1 and abs(points[edge.start][1] - points[edge.end][1]) < _LEVEL_M
    ]
    if not lone or not texts:
        return []
    ends = point_array([points[node] for index in lone for node in graph.edges[index].nodes]).reshape(-1, 2, 3)
    corners = np.array([text.corners for text in texts])
    reach = np.array([(_SAMPLE_TO_CAPTION * text.height_m, text.height_m / 2, _SAME_SHEET_M) for text in texts])
    around_texts = BoxIndex(corners.min(axis=1) - reach, corners.max(axis=1) + reach)
    near_lines, near_texts = around_texts.overlaps(ends.min(axis=1), ends.max(axis=1))

    def out_of_line_m(pair: tuple[int, int]) -> float:
        line, text = pair
        return float(abs(ends[line, 0, 1] - (_bottom(texts[text]) + _top(texts[text])) / 2))

    found: dict[int, _Sample] = {}
    for line, text in sorted(zip(near_lines.tolist(), near_texts.tolist(), strict=True), key=out_of_line_m):
        caption = texts[text]
        left, right = sorted(ends[line, :, 0].tolist())
        is_beside = corners[text, :, 0].min() >= right - caption.height_m or corners[text, :, 0].max() <= left
        if is_beside and right - left <= _LONGEST_SAMPLE * caption.height_m:
            found.setdefault(lone[line], _Sample(lone[line], left, right, caption))

    # One that is near a true pipe may be a part of it, between two breaks.
    segments = graph.segments()
    near = segments.near(ends.reshape(-1, 3), clear_m)
    near_a_pipe = {lone[end // 2] for _, end, segment, _ in near if int(segments.edge[segment]) not in found}
    return [sample for index, sample in sorted(found.items()) if index not in near_a_pipe]


def _candidates(samples: list[_Sample], texts: list[DrawnText]) -> Iterator[tuple[list[_Sample], list[DrawnText]]]:
    """Yield each group of samples that stand one above another, with all the captions of their column."""
    columns: dict[tuple[int, int], list[_Sample]] = defaultdict(list)
    for sample in samples:
        columns[round(sample.left * _COLUMNS_PER_M), round(sample.right * _COLUMNS_PER_M)].append(sample)
    for column in columns.values():
        while column:
            rows = _rows(column[0].caption, texts)
            yield [sample for sample in column if sample.caption in rows], rows
            column = [sample for sample in column if sample.caption not in rows]


def _rows(caption: DrawnText, texts: list[DrawnText]) -> list[DrawnText]:
    """Return the texts that stand in one unbroken column with this caption, from the bottom up."""
    left = _left(caption)
    aligned = sorted((text for text in texts if abs(_left(text) - left) <= caption.height_m), key=_bottom)
    rows: list[DrawnText] = []
    for text in aligned:
        if rows and _bottom(text) - _top(rows[-1]) > _WIDEST_ROW_GAP * caption.height_m:
            if caption in rows:
                break
            rows = []
        rows.append(text)
    return rows


def _is_legend(graph: PipeGraph, samples: list[_Sample]) -> bool:
    if len({sample.caption.text for sample in samples}) > 1:
        return True
    first = samples[0]
    edge = graph.edges[first.edge]
    is_named = usual_system(first.caption.text) == edge.system or words(first.caption.text) == words(edge.layer)
    # One alone could be a pipe up to a break that holds its system's name.
    return is_named and _is_far_from_pipes(graph, first)


def _is_far_from_pipes(graph: PipeGraph, sample: _Sample) -> bool:
    segments = graph.segments()
    ends = point_array([graph.points[node] for node in graph.edges[sample.edge].nodes])
    near = segments.near(ends, _CLEAR_AROUND_LONE_SAMPLE * sample.caption.height_m)
    return all(segments.edge[segment] == sample.edge for _, _, segment, _ in near)


def _symbols_outside(symbols: list[Symbol], sample: _Sample, rows: list[DrawnText]) -> list[Symbol]:
    """Return the symbols that are not in the box of this legend. One that the user placed by coordinates stays."""
    corners = [corner for row in rows for corner in row.corners]
    xs = [sample.left, sample.right, *(x for x, _, _ in corners)]
    ys = [y for _, y, _ in corners]
    margin_m = sample.caption.height_m
    left, right = min(xs) - margin_m, max(xs)
    bottom, top = min(ys) - margin_m, max(ys) + margin_m
    return [
        symbol
        for symbol in symbols
        if symbol.form == SymbolForm.POINT
        or not (left <= symbol.outline.x <= right and bottom <= symbol.outline.y <= top)
    ]


def _left(text: DrawnText) -> float:
    return text.corners[0][0]


def _bottom(text: DrawnText) -> float:
    return text.corners[0][1]


def _top(text: DrawnText) -> float:
    return text.corners[3][1]
