"""A rule set's sheet: its conclusion, one row for each mode, the sums and the conditions of use."""

from collections.abc import Sequence
from itertools import groupby

from ...assessment.assessment import Assessment
from ...assessment.results import Results
from ...exhibit.words import rule_title
from ...formula.arithmetic import SLACK
from ...formula.expression import DEVICE, NONE, ROW, Const, Step
from ...formula.spreadsheet import cell_formula
from ...graph.reading import reading_of
from ...rules.inputs import MEMBER, RADIO, SET
from .cell_xml import letter
from .checks_sheet import guard, write_notice
from .conditions_block import write_conditions
from .grid import Grid, Spot
from .labels import Labels
from .method_table import Figures, method_table
from .plan import LABEL_COLUMNS, cell_style
from .row_checks import CURRENT, OTHER_ROW, RowChecks, other_method
from .tab import Tab

_MOST_ROWS_BESIDE_MODES = 50
_MOST_SETS = 8
_MOST_TERM_COLUMNS = 8
_FIGURE_WIDTH, _VERDICT_WIDTH, _CHECK_WIDTH = 9.3, 12, 8
_CONCLUSION_ROW = 4
_OVER_CAP = "Over its power cap (dB)"


def _highest_of(cells: str) -> str:
    return f'IF(COUNT({cells}),MAX({cells}),"{NONE}")'


class RuleSheet:
    def __init__(
        self, assessment: Assessment, rule_id: str, grid: Grid, labels: Labels, tabs: Sequence[Tab]
    ) -> None:
        # The workings have the rows of every view, and this sheet shows its own rule set's.
        self._result = result = Results(assessment.tabulation, assessment.model.rules[rule_id])
        self._assessment, self._sheet, self._steps = assessment, result.sheet, result.steps
        self._grid, self._labels = grid, labels
        self._tab, self._workings = tabs
        self._checks = RowChecks(self._workings, grid.ends[self._workings.name], self._tab)
        self._columns: dict[tuple[Step, str], tuple[str, int | None]] = {}
        self._row = _CONCLUSION_ROW + 2
        self._last_verdict_column = LABEL_COLUMNS + 3

    def write(self) -> None:
        rule_set, tab = self._result.rule_set, self._tab
        by_method: dict[str, list[tuple[int, range]]] = {}
        modes = self._worst_rows()
        for worst, rows in modes:
            by_method.setdefault(self._sheet[self._steps.method][worst], []).append((worst, rows))
        for method in rule_set.methods:
            if method.id in by_method:
                self._method(method.id, method.title, method.clause, by_method[method.id])
        if NONE in by_method:
            self._without_method(by_method[NONE])
        if self._assessment.rule_sets[rule_set.id].sets:
            self._sums()
        figures = [_FIGURE_WIDTH] * (self._last_verdict_column - LABEL_COLUMNS)
        tab.widths = [*self._labels.widths, *figures, _VERDICT_WIDTH, _CHECK_WIDTH]
        verdict = self._conclusion()
        if conditions := self._assessment.conditions[rule_set.id]:
            room = _MOST_ROWS_BESIDE_MODES + len(modes) - self._row
            rest = (self._workings, self._checks.row + 1)
            write_conditions(conditions, (tab, self._row), room, verdict, rest)
        tab.frozen = (1, 0)

    def _worst_rows(self) -> list[tuple[int, range]]:
        """Gives each mode's worst row, and all of its rows."""
        found, start = [], 0
        tabulation = self._result.tabulation
        modes = ((tabulation.view_of(i), row.mode.key) for i, row in enumerate(tabulation.rows))
        for (view, _), run in groupby(modes):
            rows = range(start, start := start + len(list(run)))
            if self._result.rule_set.id in view.rules:
                found.append((self._result.worst_row(rows), rows))
        return found

    def _source(self, step: Step, index: int, seen_from: str = "", count: int = 1) -> str:
        """Gives a step's cells among the inputs or the workings."""
        if (step, seen_from) not in self._columns:
            self._columns[step, seen_from] = self._column_of(step, seen_from)
        start, top = self._columns[step, seen_from]
        if top is None:
            return start
        first = f"{start}{top + index}"
        return (
            first if count == 1 else f"{first}:{start.rpartition('!')[2]}{top + index + count - 1}"
        )

    def _column_of(self, step: Step, seen_from: str) -> tuple[str, int | None]:
        """Gives an address up to its row, and the first row, which a fixed cell lacks."""
        plan = self._grid.plan
        found = plan.find(step)
        if isinstance(found, Const):
            return cell_formula(found, str), None
        assert isinstance(found, Step)
        spot = self._grid.spots[found]
        if found.level == DEVICE:
            return "separation_cm" if found is plan.separation_cm else spot.fixed(seen_from), None
        return spot.prefix(seen_from) + letter(spot.column), spot.row + 1

    def _working(self, step: Step, index: int, count: int = 1) -> str:
        return self._source(step, index, self._workings.name, count)

    def _conclusion(self) -> Spot:
        tab, rule_set, top = self._tab, self._result.rule_set, _CONCLUSION_ROW
        tab.heights[0] = 24
        tab.value(0, 0, rule_title(rule_set), "title")
        tab.value(1, 0, rule_set.edition, "note")
        write_notice(tab, 2, 0, len(tab.widths), height=18)
        verdict, *_ = steps = self._grid.plan.conclusions[rule_set.id]
        tab.headings(top - 1, ["Conclusion"], [step.heading for step in steps], 56)
        tab.value(top, 0, "Whole device")
        for column, step in enumerate(steps, 1):
            formula = self._grid.spots[step].fixed()
            result = self._sheet[self._grid.plan.originals.get(step, step)][0]
            formula = formula if step is verdict else guard(formula, NONE)
            tab.formula(top, column, formula, result, cell_style(step))
        spot = Spot(tab.name, top, 1)
        tab.verdict_ranges.append(spot.cells())
        return spot

    def _open_table(
        self, title: str, clause: str, labels: Sequence[str], figures: Sequence[str], rows: int
    ) -> Spot:
        """Returns the first cell of the verdicts."""
        tab, top = self._tab, self._row
        tab.value(top, 0, f"{title}: {clause}" if clause else title, "section")
        lines = max((1 + len(heading) // 8 for heading in figures), default=2)
        tab.headings(top + 1, labels, [*figures, "Verdict"], 4 + 13 * min(max(lines, 2), 4))
        verdicts = Spot(tab.name, top + 2, LABEL_COLUMNS + len(figures))
        tab.value(top + 1, verdicts.column + 1, "Row check", "check heading")
        self._last_verdict_column = max(self._last_verdict_column, verdicts.column)
        tab.verdict_ranges.append(verdicts.cells(rows))
        check = Spot(tab.name, top + 2, verdicts.column + 1)
        stale = f'${check.cells()}<>"{CURRENT}"'
        tab.marks.append((check.cells(rows), stale, "warning"))
        if figures:
            first = Spot(tab.name, top + 2, LABEL_COLUMNS)
            last = Spot(tab.name, top + 1 + rows, verdicts.column - 1)
            tab.marks.append((f"{first.cells()}:{last.cells()}", stale, "stale"))
        self._row += rows + 3
        return verdicts

    def _label(self, row: int, labels: Sequence[str]) -> None:
        self._tab.across(row, 0, labels, "wrapped label")
        lines = max(
            len(text) // width for text, width in zip(labels, self._labels.widths, strict=True)
        )
        if lines:
            self._tab.heights[row] = 15 * (1 + lines)

    def _method(
        self, method_id: str, title: str, clause: str, modes: list[tuple[int, range]]
    ) -> None:
        readings = [reading_of(self._result.model, method_id, self._sheet, i) for i, _ in modes]
        table = method_table(tuple(dict.fromkeys(readings)))
        rule_id = self._result.rule_set.id
        plan, capped = self._grid.plan, (self._result.rows[index].mode.caps for index, _ in modes)
        has_column = plan.find(self._steps.over_cap_db) in plan.places
        is_capped = has_column and any(rule_id in caps for caps in capped)
        headings = [*table.headings, _OVER_CAP] if is_capped else table.headings
        top = self._open_table(title, clause, ("Radio", "Mode"), headings, len(modes))
        if is_capped:
            over_cap = Spot(top.tab, top.row, top.column - 1)
            self._tab.marks.append(
                (over_cap.cells(len(modes)), f"ISNUMBER({over_cap.cells()})", "warning")
            )
        figures: dict[int, str] = {}
        for reading in table.figures:
            alike = [offset for offset, each in enumerate(readings) if each is reading]
            rows_here = {top.row + offset: modes[offset][0] for offset in alike}
            figures |= self._figures(table.figures[reading], rows_here)
        for offset, (reading, (index, rows)) in enumerate(zip(readings, modes, strict=True)):
            at = top.below(offset)
            self._label(at.row, self._labels.rows[index])
            self._tab.cells(at.row, figures[at.row])
            if is_capped:
                self._over_cap(at, rows)
            steps = self._steps
            twins = zip(
                (reading.value, reading.limit, reading.ratio),
                (steps.value, steps.limit, steps.ratio),
                strict=True,
            )
            pairs = [(table.cell(reading, a, at.row), self._working(b, index)) for a, b in twins]
            self._close_mode(at, index, rows, pairs)

    def _over_cap(self, verdict: Spot, rows: range) -> None:
        """A cap is no exposure limit, so it stands beside the verdict and does not change it."""
        step = self._steps.over_cap_db
        cells = self._source(step, rows.start, count=len(rows))
        over_db = [self._sheet[step][row] for row in rows if self._sheet[step][row] != NONE]
        formula = _highest_of(cells)
        self._tab.formula(
            verdict.row, verdict.column - 1, formula, max(over_db, default=NONE), "decibel"
        )

    def _figures(self, figures: Figures, rows: dict[int, int]) -> dict[int, str]:
        """`rows` leads from a row of this sheet to one of the calculation."""
        indices = rows.values()
        columns = (self._sheet.work_out(step, ROW) for step in figures.results)
        cells = figures.template.filled(
            [str(row + 1) for row in rows],
            [self._tab.content(NONE)] * len(rows),
            *self._tab.results.fields([column[i] for i in indices] for column in columns),
            *([self._source(source, i) for i in indices] for source in figures.sources),
        )
        return dict(zip(rows, cells.splitlines(), strict=True))

    def _without_method(self, modes: list[tuple[int, range]]) -> None:
        top = self._open_table("No method applies", "", ("Radio", "Mode"), (), len(modes))
        for offset, (index, rows) in enumerate(modes):
            self._label(top.row + offset, self._labels.rows[index])
            self._close_mode(top.below(offset), index, rows, ())

    def _close_mode(
        self, at: Spot, index: int, rows: range, pairs: Sequence[tuple[str, str]]
    ) -> None:
        steps, sheet = self._steps, self._sheet
        changes = [other_method(self._working(steps.method, index), sheet[steps.method][index])]
        for step in (steps.rank, steps.ratio) if len(rows) > 1 else ():
            values = sheet[step]
            if values[index] == max((values[i] for i in rows if values[i] != NONE), default=0):
                every = self._working(step, rows.start, len(rows))
                changes.append((f"MAX({every})>{self._working(step, index)}*{SLACK}", OTHER_ROW))
        ranks = self._working(steps.rank, rows.start, len(rows))
        labels = self._labels.rows[index]
        self._checks.close_row(at, labels, ranks, sheet[steps.verdict][index], pairs, changes)

    def _sums(self) -> None:
        steps, tab = self._steps, self._tab
        sums, ranks = self._sheet[steps.set_sum], self._sheet[steps.set_rank]
        verdicts = self._sheet[steps.set_verdict]
        own = [index for index, rank in enumerate(ranks) if rank != NONE]
        count = len(own)
        worst = sorted(own, key=lambda i: (-ranks[i], 0 if sums[i] == NONE else -sums[i]))
        shown = sorted(worst[:_MOST_SETS])
        radios = sorted({radio for index in shown for radio in self._members(index)})
        radios = radios if len(radios) <= _MOST_TERM_COLUMNS else []
        # Heating and stimulation are added up apart, and the greater sum decides.
        is_stimulated = any(self._sheet[steps.set_stimulation][i] not in (0, NONE) for i in own)
        effects = {"Heating sum": steps.set_heating, "Stimulation sum": steps.set_stimulation}
        effects = effects if is_stimulated else {}
        top = self._open_table(
            "Simultaneous transmission",
            self._result.rule_set.sum_clause,
            ("Set", "Radios"),
            [
                *(f"{self._labels.pairs[RADIO][radio][0]} share" for radio in radios),
                *effects,
                "Sum",
            ],
            len(shown) + (count > len(shown)),
        )
        for offset, index in enumerate(shown):
            at, (name, members) = top.below(offset), self._labels.pairs[SET][index]
            labels = (name, members if len(members) < 120 else "Listed in the workings")
            self._label(at.row, labels)
            terms = self._terms(index, radios, at.row)
            for column, step in enumerate(effects.values(), LABEL_COLUMNS + len(radios)):
                result = self._sheet[step][index]
                tab.formula(at.row, column, self._source(step, index), result, "ratio")
            total, pairs = Spot(tab.name, at.row, at.column - 1).cells(), []
            formula = self._source(steps.set_sum, index)
            if sums[index] != NONE:
                pairs = [(total, self._working(steps.set_sum, index))]
                # A rule may form its sum in another way than by adding these terms.
                if terms and abs(sum(terms.values()) - sums[index]) <= (SLACK - 1) * sums[index]:
                    formula = "+".join(terms)
            tab.formula(at.row, at.column - 1, formula, sums[index], "ratio")
            rank = self._working(steps.set_rank, index)
            self._checks.close_row(at, labels, rank, verdicts[index], pairs)
        if count > len(shown):
            at, labels = top.below(len(shown)), (f"All {count} sets", "Highest in the workings")
            self._label(at.row, labels)
            highest = max((each for each in sums if each != NONE), default=NONE)
            every = self._source(steps.set_sum, own[0], count=count)
            tab.formula(at.row, at.column - 1, _highest_of(every), highest, "ratio")
            every_rank = self._working(steps.set_rank, own[0], count)
            self._checks.close_row(at, labels, every_rank, verdicts[worst[0]])

    def _members(self, index: int) -> dict[int, int]:
        """Gives each radio of a set, by its key, its row in the table of members."""
        layout = self._sheet.layout
        return {layout.keys[MEMBER][RADIO][row]: row for row in layout.groups(MEMBER, SET)[index]}

    def _terms(self, index: int, radios: Sequence[int], row: int) -> dict[str, float]:
        """Writes each radio's share of a set's sum, and returns the shares by cell."""
        step, terms = self._result.model.member_term, {}
        members = self._members(index)
        for column, radio in enumerate(radios, LABEL_COLUMNS):
            if radio in members:
                term = self._sheet[step][members[radio]]
                self._tab.formula(row, column, self._source(step, members[radio]), term, "ratio")
                terms[Spot(self._tab.name, row, column).cells()] = term
            else:
                self._tab.value(row, column, NONE, "plain")
        return terms
