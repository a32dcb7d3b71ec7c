"""A device's calculation sheet. Every derived cell is a step of the calculation, as a formula."""

from ...assessment.assessment import Assessment
from ...exhibit.conditions import Sentences, caveat, condition_sentences
from ...exhibit.limits import limit_table, tables_of
from ...exhibit.words import DISCLAIMER, identity, rule_title
from ...formula.expression import DEVICE, ROW, Input, Step
from ...rules.inputs import DECLARED, MEMBER, RADIO, SET
from .cells import Book, Tab
from .checks_sheet import Checks, guarded, write_notice
from .grid import LABEL_COLUMNS, SUMMARY, Spot, grid_for, tab_name
from .inputs_sheet import InputCells
from .plan import BLOCK_COLUMNS, Block, cell_style, heading_of, plan_for

_LABEL_HEADINGS = {
    ROW: ("Radio", "Mode"),
    RADIO: ("Radio", ""),
    MEMBER: ("Radio", "In the set"),
    SET: ("Set", "Radios"),
    DEVICE: ("", ""),
}
_SCOPES = {RADIO: ", by radio", MEMBER: ", by radio in each set", SET: ", by set"}
_HOW_TO_USE = (
    "Yellow cells are inputs: here, and on the Inputs sheet. Every other figure is a formula, one "
    "step to a column. An input in italics follows another cell until you type over it.",
    "While an input is empty, text or out of range, every verdict reads “check inputs”. The other "
    "cells are protected against slips, without a password.",
    "A dash means that a step does not apply. Ranks number the verdicts from 1 (exempt) to 4 "
    "(exceeds). After an edit, this workbook shows your own "
    "scenario, and the fingerprint no longer describes it.",
    DISCLAIMER,
)


class _Writer:
    def __init__(self, assessment: Assessment, company: str) -> None:
        self.assessment, self.device, self.sheet = assessment, assessment.device, assessment.sheet
        self.checks = Checks()
        self.plan, self.inputs = plan_for(assessment), InputCells(assessment, self.checks)
        self.grid = grid_for(self.plan, self.sheet.layout, self.inputs.antenna_rows)
        self.company = company
        self.book = Book(
            self.device.name, company, f"Fingerprint {assessment.fingerprint}", protected=True
        )
        self.labels = self._labels()
        self.owners = {
            level: [", ".join(filter(None, pair)) for pair in pairs]
            for level, pairs in self.labels.items()
        }

    def write(self) -> bytes:
        summary = self.book.tab(SUMMARY, [34, 24, 19, 14, 14, 52])
        longest = [max(len(pair[i]) for pair in self.labels[ROW]) for i in range(LABEL_COLUMNS)]
        widths = [min(max(length + 3, 22), 40) for length in longest] + [15.5] * BLOCK_COLUMNS
        tabs = {owner: self.book.tab(tab_name(owner), widths) for owner in self.plan.blocks}
        self.inputs.write_antennas(tabs[""])
        self._summary(summary)
        for owner, tab in tabs.items():
            title = rule_title(self.assessment.rule_sets[owner].rule_set) if owner else "Inputs"
            tab.value(0, 0, title, "title")
            tab.frozen = (1, LABEL_COLUMNS)
            for block in self.plan.blocks[owner]:
                self._block(tab, block)
        write_notice(tabs[""], 0, LABEL_COLUMNS, BLOCK_COLUMNS)
        self._limits(self.book.tab("Limits", [24, *[19] * 10]))
        self.checks.write(self.book)
        return self.book.close()

    def _labels(self) -> dict[str, list[tuple[str, str]]]:
        rows = []
        for mode, feed, span in self.assessment.rows:
            which = [feed.name] * (len(mode.feeds) > 1) + [str(span)] * (len(mode.spans) > 1)
            rows.append((mode.radio, ", ".join([mode.name, *which])))
        sets = list(enumerate(self.device.sets, 1))
        return {
            ROW: rows,
            RADIO: [(radio, "") for radio in self.device.radios],
            MEMBER: [(radio, f"Set {number}") for number, radios in sets for radio in radios],
            SET: [(f"Set {number}", " + ".join(radios)) for number, radios in sets],
            DEVICE: [("Whole device", "")],
        }

    def _block(self, tab: Tab, block: Block) -> None:
        top = self.grid.spots[block.steps[0]].row
        tab.value(
            top - 2,
            0,
            block.section.title + _SCOPES.get(block.level, "") + " (continued)" * block.continued,
            "section",
        )
        if block.section.clause:
            tab.value(top - 2, LABEL_COLUMNS, block.section.clause, "note")
        headings = [heading_of(step) for step in block.steps]
        height = 17 + 15 * (max(map(len, headings)) // 15)
        tab.headings(top - 1, _LABEL_HEADINGS[block.level], headings, height)
        for column, labels in enumerate(zip(*self.labels[block.level], strict=True)):
            tab.values(top, column, labels)
        for step in block.steps:
            self._step(tab, step)
        if any(isinstance(step, Input) for step in block.steps):
            self._check_rows(block, Spot(tab.name, top, 0))

    def _check_rows(self, block: Block, corner: Spot) -> None:
        labels = self.labels[block.level]
        under = corner.below(len(labels))
        self.checks.table_end(block.section.title, under, LABEL_COLUMNS + BLOCK_COLUMNS)
        if block.section != DECLARED or block.continued:
            return
        # Formulas know a mode by its row, so sorting would give its figures to another radio.
        for column, heading in enumerate(_LABEL_HEADINGS[block.level]):
            cells = Spot(corner.tab, corner.row, column).addresses(len(labels))
            for cell, owner, pair in zip(cells, self.owners[block.level], labels, strict=True):
                self.checks.cell(cell, heading, owner, pair[column], None)

    def _step(self, tab: Tab, step: Step) -> None:
        if isinstance(step, Input):
            self.inputs.write(tab, step, self.grid, self.owners[step.level])
        else:
            self._derived(tab, self.grid.spots[step], self.grid.formulas[step], step)

    def _derived(self, tab: Tab, spot: Spot, formulas: tuple[str, ...], step: Step) -> None:
        results = self.sheet[self.plan.originals.get(step, step)]
        is_verdict = step.style == "verdict"
        if is_verdict or tab.name == SUMMARY:
            formulas = guarded(formulas, is_verdict=is_verdict)
        tab.formulas(spot.row, spot.column, formulas, results, cell_style(step))
        if is_verdict:
            tab.verdict_ranges.append(spot.cells(len(formulas)))

    def _summary(self, tab: Tab) -> None:
        tab.heights[0] = 28
        tab.value(0, 0, self.device.name, "title")
        tab.value(1, 0, "RF exposure calculation sheet", "note")
        write_notice(tab, 2, 0, 6)
        steps = self.plan.device_steps
        for step in steps:
            tab.value(self.grid.spots[step].row, 0, heading_of(step))
            self._step(tab, step)
        for name, step in (
            ("separation_cm", self.plan.separation_cm),
            ("verdict", self.plan.verdict),
        ):
            self.book.names[name] = self.grid.spots[step].fixed()

        row = self.grid.spots[steps[-1]].row + 2
        figures = [heading_of(step) for step in next(iter(self.plan.conclusions.values()))]
        tab.headings(row, ["Rule set"], [*figures, "Edition"])
        for rule_id, conclusion in self.plan.conclusions.items():
            row += 1
            rule_set = self.assessment.rule_sets[rule_id].rule_set
            tab.value(row, 0, rule_title(rule_set))
            for column, step in enumerate(conclusion, 1):
                self._derived(
                    tab, Spot(tab.name, row, column), (self.grid.spots[step].fixed(),), step
                )
            tab.value(row, len(conclusion) + 1, rule_set.edition, "plain")
        row += 1
        any_own = any(mode.own_separation for mode in self.device.modes)
        facts = [
            ("Conditions", caveat(self.assessment)),
            ("Own separations", "Some modes have their own, on the Inputs sheet" * any_own),
            *identity(self.device, self.company),
            ("Population", ", ".join(sorted({mode.population for mode in self.device.modes}))),
            ("Fingerprint", self.assessment.fingerprint),
        ]
        for label, text in facts:
            if text:
                row += 1
                tab.value(row, 0, label, "note")
                tab.value(row, 1, text, "fact")
        for rule_id, conditions in self.assessment.conditions.items():
            if conditions:
                row += 3
                name = self.assessment.rule_sets[rule_id].rule_set.name
                tab.value(
                    row - 1, 0, f"{name} conditions of use, for the declared figures", "section"
                )
                sentences = [*condition_sentences(conditions), Sentences(conditions).gains()]
                tab.paragraph(row, 6, " ".join(sentences))
        for offset, text in enumerate(_HOW_TO_USE, 2):
            tab.paragraph(row + offset, 6, text)
        tab.frozen = (3, 0)

    def _limits(self, tab: Tab) -> None:
        tab.value(0, 0, "Limits and notes", "title")
        tab.value(1, 0, "For reference: the formulas hold these same figures.", "note")
        tab.frozen = (1, 0)
        row = 3
        results = self.assessment.rule_sets.values()
        populations = {mode.population for mode in self.device.modes}
        titles = {block.section.title for blocks in self.plan.blocks.values() for block in blocks}
        methods = [m for result in results for m in result.rule_set.methods if m.title in titles]
        for table in map(limit_table, tables_of(methods, populations)):
            tab.value(row, 0, table.caption, "section")
            headings = [column.heading for column in table.columns]
            tab.headings(row + 1, headings[:1], headings[1:])
            row += 2
            for cells in table.rows:
                for column, cell in enumerate(cells):
                    tab.value(row, column, cell, "plain" if column else "label")
                row += 1
            tab.value(row, 0, table.note, "note")
            row += 2
        for offset, text in enumerate(dict.fromkeys(n.text for r in results for n in r.notes)):
            tab.paragraph(row + offset, 6, text)


def device_workbook(assessment: Assessment, company: str = "") -> bytes:
    return _Writer(assessment, company).write()
