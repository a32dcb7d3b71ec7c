"""The caps on one mode's radiated power: declared, from its named band, and from its class."""

from collections.abc import Sequence

from ...rules import RULE_SETS
from ...rules.antenna_gain import Span
from ...rules.named_bands import NamedBand
from ...rules.power import DIPOLE_GAIN_DBI
from ...rules.unlicensed import RangeCap, unlicensed_cap
from ..model.device import Caps
from .overlay import Settings, for_rule_set


def caps_of(
    settings: Settings, rule_id: str, band: NamedBand | None, spans: Sequence[Span]
) -> Caps | None:
    """A limit that is as near as the band or range replaces its cap. Any other adds to it."""
    eirp, erp = (for_rule_set(settings, key, rule_id) for key in ("eirp_limit", "erp_limit"))
    declared = Caps(eirp.value if eirp else None, erp.value if erp else None)
    market_id, source = RULE_SETS[rule_id].market.id, settings["band" if band else "frequency"]
    caps = declared
    if not any(limit and limit.nearness >= source.nearness for limit in (eirp, erp)):
        if band and band.cap and band.cap.market == market_id:
            caps = _with_band(declared, band, spans)
        elif equipment := settings.get("equipment_class"):
            found = ((span, unlicensed_cap(market_id, equipment.value, span)) for span in spans)
            caps = declared._replace(by_range=tuple((span, cap) for span, cap in found if cap))
    return None if caps == Caps() else caps


def _with_band(declared: Caps, band: NamedBand, spans: Sequence[Span]) -> Caps:
    cap, caps = band.cap, declared._replace(has_inner_cap=band.holds_inner_band)
    assert cap
    is_eirp = cap.kind == "eirp_limit"
    if not cap.is_listed:
        as_eirp = RangeCap(cap.level_dbm + (0 if is_eirp else DIPOLE_GAIN_DBI), cap.clause)
        return caps._replace(by_range=tuple((span, as_eirp) for span in spans))
    same_kind_dbm = declared.eirp_dbm if is_eirp else declared.erp_dbm
    if same_kind_dbm is not None and same_kind_dbm < cap.level_dbm:
        return caps
    if is_eirp:
        return caps._replace(eirp_dbm=cap.level_dbm, clause=cap.clause)
    return caps._replace(erp_dbm=cap.level_dbm, clause=cap.clause)
