"""Plain tables for a terminal. No cell is ever cut or wrapped, so they are safe to search."""

from collections.abc import Collection, Iterator, Sequence

from ..declarations.problems import printable


def aligned(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    layout = "  ".join(
        f"{{:{'>' if i in right else '<'}{width}}}" for i, width in enumerate(widths)
    )
    return (printable(layout.format(*row).rstrip()) for row in rows)
