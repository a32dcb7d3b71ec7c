"""The conditions of use that hold in several markets, where those have different modes."""

from collections.abc import Iterator, Sequence

from ..declarations.model.device import Device
from .bands import over_overlaps
from .conditions import Conditions, strictest, with_greatest_distances
from .offered_antennas import AllowedAntenna


def across_markets(each: Sequence[Conditions], whole: Device) -> Conditions:
    """Lists an antenna only as far as every market that uses its band allows it."""
    by_market: dict[Device, list[Conditions]] = {}
    for conditions in each:
        by_market.setdefault(conditions.device, []).append(conditions)
    markets = [strictest(alike) for alike in by_market.values()]
    if len(markets) == 1:
        return markets[0]
    offered = [a for market in markets for a in market.antennas]
    for market in markets:
        offered = list(_held_to(market, offered))
    return with_greatest_distances(markets, whole, offered)


def _held_to(market: Conditions, antennas: Sequence[AllowedAntenna]) -> Iterator[AllowedAntenna]:
    by_type: dict[str, list[AllowedAntenna]] = {}
    for antenna in antennas:
        by_type.setdefault(antenna.type, []).append(antenna)
    used = ((row.band, row.mode.cable_loss_db) for row in market.results[0].rows)
    losses_db = over_overlaps(max, used, (antenna.band for antenna in antennas))
    reasons = {(a.radio, a.max_gain_dbi): a.limited_by for a in market.antennas}
    for kind, alike in by_type.items():
        allowed_dbi = market.gains_dbi((antenna.band for antenna in alike), kind)
        for antenna in alike:
            if antenna.band not in losses_db:
                yield antenna
            elif (gain_dbi := allowed_dbi.get(antenna.band)) is not None:
                loss_db = max(antenna.cable_loss_db, losses_db[antenna.band])
                lowered = antenna.at_most(gain_dbi, reasons[antenna.radio, gain_dbi])
                yield lowered._replace(cable_loss_db=loss_db)
