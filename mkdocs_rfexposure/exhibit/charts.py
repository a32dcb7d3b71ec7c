"""Two SVG pictures of a rule set's results.

Colours stand as attributes, which the PDF uses. On a page the style sheet overrides them by class.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from html import escape
from itertools import groupby, pairwise

from ..assessment.results import RuleResult
from ..formula.expression import ROW
from ..graph.verdicts import RANK, Verdict
from ..rules.inputs import RADIO
from .words import BOUNDS, declared, least_cm, percent

WIDTH = 400
_INK, _MUTED, _TRACK = "#1f2933", "#5f6b78", "#e4e9ef"
_FILLS = {"pass": "#2f7d5b", "open": "#b9770e", "fail": "#b42323"}
_LOOKS = {
    "ink": f'fill="{_INK}"',
    "muted": f'fill="{_MUTED}"',
    "title": f'fill="{_INK}" font-weight="700"',
    "grid": f'stroke="{_TRACK}"',
    "limit": f'stroke="{_FILLS["fail"]}" stroke-width="1.5"',
    "mark": f'stroke="{_MUTED}" stroke-dasharray="3 3"',
}
_LABEL_CHARACTERS = 50
_MOST_BARS = 16
_CHARACTER_WIDTH = 5.7

Point = tuple[float, float | None]


def _svg(height: float, title: str, parts: Sequence[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="rfx-chart" viewBox="0 0 {WIDTH} '
        f'{height:g}" '
        f'role="img" aria-label="{escape(title)}" font-size="12">{"".join(parts)}</svg>'
    )


def _text(x: float, y: float, text: str, anchor: str = "start", kind: str = "ink") -> str:
    return (
        f'<text class="rfx-{kind}" x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" '
        f"{_LOOKS[kind]}>{escape(text)}</text>"
    )


def _line(x1: float, y1: float, x2: float, y2: float, kind: str) -> str:
    return f'<path class="rfx-{kind}" d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" {_LOOKS[kind]}/>'


def _rect(x: float, y: float, width: float, height: float, kind: str) -> str:
    fill = _FILLS.get(kind, _TRACK)
    return (
        f'<rect class="rfx-{kind}" x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" '
        f'height="{height:g}" fill="{fill}"/>'
    )


def _bars(result: RuleResult) -> Iterator[tuple[str, float | None, list[float], Verdict]]:
    """Yields each bar's label, its total, the parts of that total, and its verdict."""
    steps, by_radio = result.steps, result.sheet.layout.groups(ROW, RADIO).values()
    for rows in by_radio:
        ratios = [result.value(steps.ratio, row) for row in rows]
        ratio = None if None in ratios else max(ratios)
        yield (
            result.label_of(rows[0]),
            ratio,
            [ratio or 0],
            Verdict(result.value(steps.verdict, result.worst_row(rows))),
        )
    for index, together in enumerate(result.sets):
        total = result.value(steps.set_ratio, index)
        terms = [term or 0 for _, term in result.terms(index)]
        if total is not None and total > result.value(steps.set_heating, index):
            terms = [total]
        label = f"Sum: {result.label_of_set(index)}"
        yield label, total, [] if total is None else terms, together.verdict


def budget_chart(result: RuleResult) -> str:
    bars, bound = list(_bars(result)), BOUNDS[result.verdict]
    if len(bars) > _MOST_BARS:
        bars = sorted(bars, key=lambda bar: (-RANK[bar[3]], -(bar[1] or 0)))[:_MOST_BARS]
    full_scale = min(max(1, *(total or 0 for _, total, _, _ in bars)), 4)
    scale = (WIDTH - 2) / full_scale
    title = f"How much of the {bound} is used"
    parts, spoken = [_text(0, 13, title, kind="title")], []
    y = 22.0
    for label, total, terms, verdict in bars:
        tone = "pass" if verdict.passes else "fail" if verdict is Verdict.EXCEEDS else "open"
        amount = (
            percent(total) if total is not None else "exempt" if verdict.passes else "no result"
        )
        spoken.append(f"{label} {amount}")
        short = label if len(label) <= _LABEL_CHARACTERS else label[: _LABEL_CHARACTERS - 1] + "…"
        parts += [_text(0, y + 15, short), _text(WIDTH, y + 15, amount, "end", "title")]
        parts.append(_rect(0, y + 20, scale, 11, "track"))
        x = 0.0
        for term in filter(None, terms):
            width = min(term * scale, WIDTH - x)
            parts.append(_rect(x, y + 20, max(width - 1, 1), 11, tone))
            x += width
        parts.append(_line(scale, y + 18, scale, y + 34, "limit"))
        y += 38
    parts += [
        _text(0, y + 11, "0", kind="muted"),
        _text(scale, y + 11, f"{bound.capitalize()} (100 %)", "end", "muted"),
    ]
    return _svg(y + 16, f"{title}: {', '.join(spoken)}", parts)


def _ticks(low: float, high: float, logarithmic: bool) -> list[float]:
    decades = range(
        math.floor(math.log10(low if logarithmic else high / 10)), math.ceil(math.log10(high)) + 1
    )
    round_numbers = [digit * 10.0**decade for decade in decades for digit in (1, 2, 5)]
    if logarithmic:
        inside = [number for number in round_numbers if low <= number <= high]
        return inside[:: 1 + len(inside) // 8]
    step = next(number for number in round_numbers if high / number <= 6)
    return [step * count for count in range(int(high / step) + 1)]


def _scale(
    low: float, high: float, start: float, end: float, logarithmic: bool
) -> Callable[[float], float]:
    warp: Callable[[float], float] = math.log if logarithmic else float
    origin, extent = warp(low), warp(high) - warp(low)
    return lambda value: start + (warp(value) - origin) / extent * (end - start)


def _gaps_cm(points: Sequence[Point]) -> Iterator[tuple[float, float]]:
    """The stretches without a figure, each up to the next point that has one."""
    for missing, run in groupby(pairwise(points), key=lambda pair: pair[0][1] is None):
        if missing:
            pairs = list(run)
            yield pairs[0][0][0], pairs[-1][1][0]


def _clipped(
    corners: Sequence[tuple[float, float]], top: float, bottom: float
) -> Iterator[tuple[float, float]]:
    """The part of a line that lies between two heights."""
    for (x1, y1), (x2, y2) in pairwise([*corners, corners[-1]]):
        if top <= y1 <= bottom:
            yield x1, y1
        for edge in (top, bottom):
            if (y1 - edge) * (y2 - edge) < 0:
                yield x1 + (x2 - x1) * (edge - y1) / (y2 - y1), edge


def distance_chart(
    points: Sequence[Point], declared_cm: float, mark: tuple[float, str] | None
) -> str:
    """`points` are distances with the highest ratio or sum there, or None where there is none."""
    left, right, top, bottom = 58, WIDTH - 10, 66, 190
    ratios = [value for _, value in points if value]
    ratio = dict(points)[declared_cm]
    near_cm, far_cm = points[0][0], points[-1][0]
    logarithmic = near_cm > 0
    highest = max(math.ceil(math.log10(ratio or min(ratios))), 1)
    lowest = min(math.floor(math.log10(min(ratios))), -1)
    decades_per_label = 1 + (highest - lowest) // 6
    x = _scale(near_cm, far_cm, left, right, logarithmic)
    y = _scale(10.0**lowest, 10.0**highest, bottom, top, True)
    title = "Share of what is allowed, by distance"
    parts = [_text(0, 13, title, kind="title")]
    for start_cm, end_cm in _gaps_cm(points):
        start, end = x(start_cm), x(end_cm)
        parts.append(_rect(start, top, end - start, bottom - top, "track"))
        for line, words in enumerate(("Method does", "not apply") if end - start > 70 else ()):
            parts.append(
                _text((start + end) / 2, bottom - 22 + 14 * line, words, "middle", "muted")
            )
    for decade in range(lowest, highest + 1):
        if decade % decades_per_label == 0:
            level, share = (
                y(10.0**decade),
                f"{10.0 ** (decade + 2):g} %" if decade < 2 else f"{10.0**decade:g} ×",
            )
            parts += [
                _line(left, level, right, level, "grid"),
                _text(left - 5, level + 4, share, "end", "muted"),
            ]
    for tick_cm in _ticks(near_cm, far_cm, logarithmic):
        parts.append(_text(x(tick_cm), bottom + 15, declared(tick_cm), "middle", "muted"))
    parts.append(
        _text(
            (left + right) / 2, bottom + 31, "Distance from every antenna (cm)", "middle", "muted"
        )
    )
    parts += [_line(left, y(1), right, y(1), "limit"), _text(right, y(1) - 4, "Allowed", "end")]
    for drawn, run in groupby(points, key=lambda point: bool(point[1])):
        if drawn:
            corners = [(x(distance_cm), y(value or 0)) for distance_cm, value in run]
            path = "L".join(
                f"{across:.1f} {up:.1f}" for across, up in _clipped(corners, top, bottom)
            )
            look = f'fill="none" stroke="{_INK}" stroke-width="2"'
            parts += [f'<path class="rfx-curve" d="M{path}" {look}/>'] if path else []
    marks = [(declared_cm, f"Declared: {least_cm(declared_cm)}")]
    if mark:
        marks.append((mark[0], f"{mark[1]}: {least_cm(mark[0])}"))
    for level, (distance_cm, label) in enumerate(sorted(marks)):
        at, label_y = x(distance_cm), 48 - 15 * (len(marks) - 1 - level)
        parts.append(_line(at, label_y + 3, at, bottom, "mark"))
        parts.append(_text(min(at - 2, WIDTH - _CHARACTER_WIDTH * len(label)), label_y, label))
    if ratio:
        parts.append(
            f'<circle class="rfx-ink" cx="{x(declared_cm):.1f}" '
            f'cy="{min(max(y(ratio), top), bottom):.1f}" r="4" '
            f'fill="{_INK}"/>'
        )
    return _svg(bottom + 36, f"{title}. {'. '.join(label for _, label in marks)}.", parts)


def axis_chart(
    title: str,
    points: Sequence[tuple[float, float]],
    limit: float,
    marks_m: Sequence[tuple[float, str]],
) -> str:
    """A density by distance in m, on logarithmic axes, with its limit and some labelled places."""
    left, right, top, bottom = 58, WIDTH - 10, 56, 186
    levels = [limit, *(density for _, density in points)]
    lowest, highest = math.floor(math.log10(min(levels))), math.ceil(math.log10(max(levels) * 1.01))
    x = _scale(points[0][0], points[-1][0], left, right, True)
    y = _scale(10.0**lowest, 10.0**highest, bottom, top, True)
    parts = [_text(0, 13, title, kind="title")]
    for decade in range(lowest, highest + 1, 1 + (highest - lowest) // 7):
        level = y(10.0**decade)
        parts.append(_line(left, level, right, level, "grid"))
        parts.append(_text(left - 5, level + 4, declared(10.0**decade), "end", "muted"))
    for tick_m in _ticks(points[0][0], points[-1][0], True):
        parts.append(_text(x(tick_m), bottom + 15, declared(tick_m), "middle", "muted"))
    parts.append(
        _text((left + right) / 2, bottom + 31, "Distance on the axis (m)", "middle", "muted")
    )
    parts += [
        _line(left, y(limit), right, y(limit), "limit"),
        _text(right, y(limit) - 4, "Limit", "end"),
    ]
    path = "L".join(f"{x(distance_m):.1f} {y(density):.1f}" for distance_m, density in points)
    parts.append(
        f'<path class="rfx-curve" d="M{path}" fill="none" stroke="{_INK}" stroke-width="2"/>'
    )
    for level, (distance_m, label) in enumerate(sorted(marks_m)):
        at, label_y = x(distance_m), 31 + 14 * level
        parts.append(_line(at, label_y + 3, at, bottom, "mark"))
        parts.append(_text(min(at - 2, WIDTH - _CHARACTER_WIDTH * len(label)), label_y, label))
    return _svg(bottom + 36, title, parts)
