"""The likely route after a change, in one market."""

from typing import NamedTuple

from ..declarations.model.resolved_inputs import Listing
from ..rules.routes import CLASS_1, CLASS_2, NEW_GRANT, REVIEW, Route
from ..rules.rule_set import Market
from .radio_bands import bands_of, higher_powers, incomparable_powers, new_bands

_REASONS_AT_MOST = 3


class LikelyRoute(NamedTuple):
    route: Route
    reason: str
    """It names only what the later side has, as a reason for growth does."""

    @property
    def text(self) -> str:
        route = self.route
        clause = f" ({route.clause})" if route.clause else ""
        return (
            f"Likely route, for {route.confirmed_by} to confirm: {route.name}{clause}, because "
            f"{self.reason}. {route.advice}"
        )


def likely_route(market: Market, before: Listing, after: Listing, *, grown: bool) -> LikelyRoute:
    """Takes the most demanding route that the change calls for."""
    old, new = bands_of(before), bands_of(after)
    reasons = {
        NEW_GRANT: [*higher_powers(old, new)],
        REVIEW: [*new_bands(old, new), *incomparable_powers(old, new)],
        CLASS_2: ["exposure has grown"] if grown else [],
        CLASS_1: ["the product has changed, and exposure has not grown"],
    }
    route_id, found = next(pair for pair in reasons.items() if pair[1])
    routes = {route.id: route for route in market.routes}
    reason = ", and ".join(list(dict.fromkeys(found))[:_REASONS_AT_MOST])
    return LikelyRoute(routes.get(route_id, routes[REVIEW]), reason)
