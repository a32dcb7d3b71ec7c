"""Splits a header with columns for several channels or chains into one header for each."""

from collections.abc import Iterator
from typing import NamedTuple

from .columns import RADIATED
from .headings import POWER_ROLES, TOTAL, HeadedColumn, Header


class ChannelColumns(NamedTuple):
    """Holds the columns that describe one channel of one chain."""

    header: Header
    variant: str = ""
    chain: str = ""
    total: HeadedColumn | None = None
    """Where the table adds the chains up itself."""
    is_shared: bool = False
    """The chains have one column of power between them."""


def views_of(header: Header) -> Iterator[ChannelColumns]:
    power = next(role for role in POWER_ROLES if role in header.roles)
    powers = [column for column in header.columns if column.role == power]
    variants = dict.fromkeys(column.variant for column in powers)
    for variant in variants:
        columns = [
            c
            for c in header.columns
            if c.variant in ("", variant) or len(variants) == 1 or c.variant not in variants
        ]
        if variant:
            columns = [c for c in columns if c.role != power or c.variant]
        yield from _by_chain(Header(header.lines, columns), power, variant)


def _by_chain(header: Header, power: str, variant: str) -> Iterator[ChannelColumns]:
    chains = dict.fromkeys(column.chain for column in header.columns if column.chain)
    if len(chains) < 2:
        yield ChannelColumns(header, variant)
        return
    is_shared = not any(column.chain for column in header.columns if column.role == power)
    conducted = [c for c in header.columns if c.role in POWER_ROLES and c.role not in RADIATED]
    totals = [c for c in conducted if TOTAL.search(c.heading) and not c.chain]
    for chain in chains:
        own = {column.role for column in header.columns if column.chain == chain}
        # Beside the chains' own figures, these are for all chains together.
        whole = own | ({*RADIATED} - {power} if is_shared else {*POWER_ROLES})
        columns = [
            column._replace(chain="", variant="")
            for column in header.columns
            if column.chain == chain or not (column.chain or column.role in whole)
        ]
        if any(column.role == power for column in columns):
            total = None if is_shared else next(iter(totals), None)
            yield ChannelColumns(Header(header.lines, columns), variant, chain, total, is_shared)
