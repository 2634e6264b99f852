"""A result as paragraphs and tables, for a terminal or a notebook."""

import html
import itertools
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

MOST_ROWS = 40
"""Of a long listing; the JSON has them all."""
_NUMERIC = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?( %| of [\d.,]+)?|-|")
_SHORTEST_WRAPPED = 24
_UNWRAPPED_WIDTH = 160


class Grid(NamedTuple):
    """A table. Without a header, its first column names the rows."""

    header: Sequence[str] | None
    rows: Iterable[Sequence[object]]


class Lines(NamedTuple):
    """Parts that belong together, with no empty line between them."""

    parts: "Sequence[Block]"
    indented: bool = False


Block = str | Grid | Lines


def inert(text: str) -> str:
    """Text without the control characters that a terminal would act on."""
    return text if text.isprintable() else "".join(sign if sign.isprintable() else " " for sign in text)


def as_text(blocks: Iterable[Block], width: int | None = None) -> str:
    """Paragraphs are wrapped only to a terminal's `width`, so that scripts can search them."""
    return "\n\n".join(filter(None, (_text(block, width, "") for block in blocks)))


def _text(block: Block, width: int | None, indent: str) -> str:
    if isinstance(block, Grid):
        return _table(block, width or _UNWRAPPED_WIDTH, indent)
    if isinstance(block, Lines):
        inner = f"{indent}    " if block.indented else indent
        return "\n".join(filter(None, (_text(part, width, inner) for part in block.parts)))
    if not block:
        return ""
    if width is None:
        return indent + inert(block)
    return textwrap.fill(
        inert(block), width, initial_indent=indent, subsequent_indent=f"{indent}  ", break_on_hyphens=False
    )


def _table(grid: Grid, width: int, indent: str) -> str:
    """Aligned columns, with numbers to the right. Long text wraps within its column."""
    body = [[inert(str(cell)) for cell in row] for row in grid.rows]
    lines = [list(map(inert, grid.header)), *body] if grid.header else body
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    if not widths:
        return ""
    numeric = [bool(grid.header) and all(_NUMERIC.fullmatch(row[i]) for row in body) for i in range(len(widths))]
    room = width - len(indent) - 2 * (len(widths) - 1)
    while sum(widths) > room and (widest := max(widths)) > _SHORTEST_WRAPPED:
        widths[widths.index(widest)] = max(widest - max(1, widest // 20), _SHORTEST_WRAPPED)
    if grid.header:
        lines.insert(1, ["-" * size for size in widths])
    aligners = [str.rjust if right else str.ljust for right in numeric]
    out = []
    for row in lines:
        wrapped = [
            [cell] if len(cell) <= size else textwrap.wrap(cell, size, break_on_hyphens=False)
            for cell, size in zip(row, widths, strict=True)
        ]
        for cells in itertools.zip_longest(*wrapped, fillvalue=""):
            aligned = (align(cell, size) for align, cell, size in zip(aligners, cells, widths, strict=True))
            out.append((indent + "  ".join(aligned)).rstrip())
    return "\n".join(out)


def as_html(blocks: Iterable[Block]) -> str:
    """For a notebook. All text is escaped, and a long table is cut short."""
    return "".join(map(_html, blocks))


def _html(block: Block) -> str:
    if isinstance(block, Lines):
        return f'<div style="margin-left: {2 if block.indented else 0}em">{as_html(block.parts)}</div>'
    if not isinstance(block, Grid):
        return f"<p>{html.escape(block)}</p>" if block else ""

    def row(cells: Sequence[object], tag: str) -> str:
        return (
            "<tr>" + "".join(f'<{tag} style="text-align: left">{html.escape(str(c))}</{tag}>' for c in cells) + "</tr>"
        )

    rows = list(itertools.islice(block.rows, 5 * MOST_ROWS + 1))
    head = row(block.header, "th") if block.header else ""
    more = "<p>... and more rows; to_dict() has them all.</p>" if len(rows) > 5 * MOST_ROWS else ""
    return f"<table>{head}{''.join(row(cells, 'td') for cells in rows[: 5 * MOST_ROWS])}</table>{more}"
