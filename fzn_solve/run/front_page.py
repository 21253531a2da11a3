"""Draw a Pareto front on a page that needs no network and no script."""

from html import escape
from itertools import combinations
from pathlib import Path

Point = tuple[int | float, ...]

SIZE, MARGIN = 420, 70
PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Pareto front</title>
<style>
body {{ font-family: sans-serif; margin: 2em }}
td, th {{ padding: 0.2em 1em; text-align: right }}
circle {{ stroke: #1f5fa8; stroke-width: 2 }}
svg text {{ font-size: 13px }}
</style>
<h1>Pareto front</h1><p>{summary}</p>{plots}
<table><tr>{headings}<th>Proved</th></tr>{rows}</table></html>
"""


def _plot(points: dict[Point, bool], names: list[str], across: int, up: int) -> str:
    far = SIZE - 20
    parts = [f'<path d="M{MARGIN} 20V{SIZE - MARGIN}H{far}" fill="none" stroke="#555"/>']
    (left, right), (bottom, top) = (
        (min(point[k] for point in points), max(point[k] for point in points)) for k in (across, up)
    )
    width = far - MARGIN - 20
    for point, is_proved in points.items():
        x = MARGIN + 10 + width * (point[across] - left) / (right - left or 1)
        y = SIZE - MARGIN - 10 - width * (point[up] - bottom) / (top - bottom or 1)
        fill = "#1f5fa8" if is_proved else "white"
        parts.append(
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4" fill="{fill}"><title>{point}</title></circle>'
        )
    labels = [
        (MARGIN + 10, SIZE - MARGIN + 18, "middle", f"{left:g}"),
        (far - 10, SIZE - MARGIN + 18, "middle", f"{right:g}"),
        (MARGIN - 6, SIZE - MARGIN - 6, "end", f"{bottom:g}"),
        (MARGIN - 6, 34, "end", f"{top:g}"),
        ((MARGIN + far) // 2, SIZE - MARGIN + 40, "middle", names[across]),
        (MARGIN, 12, "start", names[up]),
    ]
    parts += [
        f'<text x="{x}" y="{y}" text-anchor="{end}">{text}</text>' for x, y, end, text in labels
    ]
    return f'<svg width="{SIZE}" height="{SIZE}" role="img">{"".join(parts)}</svg>'


def write_page(
    path: str,
    names: list[str],
    signs: list[int],
    proved: list[Point],
    others: list[Point],
    is_whole: bool,
) -> None:
    """It has a plot for each pair of goals."""
    names = [
        escape(f"goal {k}" if name.startswith("X_INTRODUCED") or not name else name)
        + (" (less is better)" if sign > 0 else " (more is better)")
        for k, (name, sign) in enumerate(zip(names, signs), 1)
    ]
    points = {point: point in proved for point in sorted(proved + others)}
    summary = "The search stopped early, so there may be more."
    if is_whole:
        summary = "This is the whole front."
    summary += " A solution that was not found may dominate a hollow point." * bool(others)
    pairs = combinations(range(len(names)), 2) if points else ()
    rows = (
        "".join(f"<td>{cell}</td>" for cell in (*point, "yes" if is_proved else "no"))
        for point, is_proved in points.items()
    )
    text = PAGE.format(
        summary=f"Points: {len(points)}. {summary}",
        plots="".join(_plot(points, names, *pair) for pair in pairs),
        headings="".join(f"<th>{name}</th>" for name in names),
        rows="".join(f"<tr>{row}</tr>" for row in rows),
    )
    Path(path).write_text(text, encoding="utf-8")
