"""What a market asks for after a filed product has changed. Each market lists its own routes."""

from typing import NamedTuple

NO_ROUTE, NEW_GRANT, REVIEW, CLASS_2, CLASS_1 = "none", "new-grant", "review", "class-2", "class-1"


class Route(NamedTuple):
    id: str
    name: str
    """This is short enough for a column."""
    advice: str
    clause: str = ""
    confirmed_by: str = "the certification body"


GENERAL_REVIEW = Route(
    REVIEW,
    "review of the assessment",
    "Assess the changed product, and ask whether its approval or declaration has to be renewed.",
    confirmed_by="the body or lab that you filed with",
)


def technical_file_review(clause: str) -> Route:
    """In the EU and the UK the maker declares conformity, and so files nothing."""
    advice = (
        "Assess the changed product, update the technical file and the declaration of conformity, "
        "and keep them for ten years."
    )
    return Route(REVIEW, "update of the technical file", advice, clause, "your lab or its assessor")
