"""What the rows of each level are called."""

from ...assessment.assessment import Assessment
from ...formula.expression import DEVICE, ROW
from ...rules.inputs import MEMBER, RADIO, SET

HEADINGS = {
    ROW: ("Radio", "Mode"),
    RADIO: ("Radio", ""),
    MEMBER: ("Radio", "In the set"),
    SET: ("Set", "Radios"),
    DEVICE: ("", ""),
}


class Labels:
    def __init__(self, assessment: Assessment) -> None:
        tabulation, rows = assessment.tabulation, []
        for index, (mode, feed, span) in enumerate(tabulation.rows):
            which = [
                (mode.name, True),
                (feed.name, len(mode.feeds) > 1),
                (str(span), len(mode.spans) > 1),
            ]
            radio = tabulation.view_of(index).label(mode.radio)
            rows.append((radio, ", ".join(text for text, tells in which if tells)))
        sets = [
            (f"Set {number}", [*map(view.label, radios)])
            for number, (view, radios) in enumerate(tabulation.sets, 1)
        ]
        self.rows = rows
        """These lack the market, which a rule set's own sheet does not need."""
        markets = (tabulation.view_of(index).market for index in range(len(rows)))
        self.pairs: dict[str, list[tuple[str, str]]] = {
            ROW: [
                (radio, f"{mode} [{market}]" if market else mode)
                for (radio, mode), market in zip(rows, markets, strict=True)
            ],
            RADIO: [(view.label(radio), view.market) for view, radio in tabulation.radios],
            MEMBER: [(radio, name) for name, radios in sets for radio in radios],
            SET: [(name, " + ".join(radios)) for name, radios in sets],
            DEVICE: [("Whole device", "")],
        }
        self.columns = {
            level: list(zip(*pairs, strict=True)) for level, pairs in self.pairs.items()
        }
        radio_width, mode_width = (max(map(len, texts)) + 2 for texts in self.columns[ROW])
        self.widths: list[float] = [min(max(radio_width, 12), 18), min(max(mode_width, 17), 28)]

    def owners(self, level: str) -> list[str]:
        return [", ".join(filter(None, pair)) for pair in self.pairs[level]]
