"""From a file's grids to the rows of modes that they describe."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from ..declarations.problems import BadValue, DeclarationError, Problem, quoted, suggestion
from ..declarations.values import quantities as q
from ..declarations.values.keys import SOLVE_SEPARATION
from ..declarations.values.readers import read_name
from ..rules.inputs import SOLVE_GAIN
from .document import TextGrid
from .found import ONLY_INPUTS, Found
from .options import ImportOptions
from .tables.cells import is_figure
from .tables.chains import with_chains_added
from .tables.completing import Completion
from .tables.data_sheets import with_powers_headed
from .tables.finding import Contents, FoundTable, contents_of, is_report, where
from .tables.grouping import grouped, how_grouped
from .tables.headings import POWER_ROLES, chosen_columns
from .tables.labelled import beyond_power_in, identity_in, rules_in
from .tables.mode_row import Fault, ModeRow
from .tables.rows import TableReader
from .tables.spare import has_higher_power, spare_in, unread_results
from .tables.statements import gains_in_table
from .tables.surroundings import Surroundings
from .tables.unfolding import views_of
from .tables.unread import Unread, unread

_OPTION_READERS: dict[str, Callable[[str], object]] = {
    "name": read_name,
    "frequency": q.read_span,
    "tolerance": q.read_tolerance_db,
    "gain": lambda text: text == SOLVE_GAIN or q.read_gain_dbi(text),
    "separation": lambda text: text == SOLVE_SEPARATION or q.DISTANCE.read(text),
}


def understand(path: Path, grids: list[TextGrid], options: ImportOptions) -> Found:
    try:
        _check_options(options)
        return _Interpretation(path, _contents(grids, options), options).found()
    except BadValue as error:
        raise DeclarationError([Problem(path, 0, "", str(error))]) from None


def _check_options(options: ImportOptions) -> None:
    for key, read in _OPTION_READERS.items():
        try:
            if (text := getattr(options, key)) is not None:
                read(text)
        except BadValue as error:
            raise BadValue(f"--{key}: {error}") from None
    for option in options.radios:
        if not option.partition("=")[0].strip():
            raise BadValue(f"--radio {quoted(option)} names no radio. Write NAME=START,START.")


def _contents(grids: list[TextGrid], options: ImportOptions) -> list[tuple[TextGrid, Contents]]:
    names = [grid.name for grid in grids if grid.name]
    if options.sheet and options.sheet not in names:
        raise BadValue(
            f"there is no sheet {quoted(options.sheet)}. {suggestion(options.sheet, names)}"
        )
    chosen = chosen_columns(options.columns)
    found = [(grid, contents_of(grid, chosen)) for grid in map(with_powers_headed, grids)]
    if any(grid.delimiter for grid in grids):
        found = [
            max(
                found,
                key=lambda each: sum(len(t.header.roles) for t in each[1].tables if t.has_power),
            )
        ]
    return [
        (grid, contents)
        for grid, contents in found
        if options.sheet in (None, grid.name) or not any(t.has_power for t in contents.tables)
    ]


def _is_of_power(table: FoundTable) -> bool:
    """In a report, "Power" without a unit or a figure heads something else, such as a supply."""
    powers = [column for column in table.header.columns if column.role in POWER_ROLES]
    has_figures = any(c.unit or is_figure(c.cell(cells)) for c in powers for _, cells in table.rows)
    return table.has_power and (has_figures or not is_report(table.grid))


def _refuse_if_beyond_power(prose: Sequence[str]) -> None:
    """Its powers alone would make another device, which might pass where this one does not."""
    if inputs := beyond_power_in(prose):
        raise BadValue(
            f"this report rests on {' and '.join(dict.fromkeys(inputs))}, which cannot be read "
            "from a report. Write the declaration by hand, and run rfexposure check on it."
        )


class _Interpretation:
    def __init__(
        self, path: Path, contents: list[tuple[TextGrid, Contents]], options: ImportOptions
    ) -> None:
        self._path, self._contents, self._options = path, contents, options
        self._problems: list[Problem] = []
        self._contradictions: list[Problem] = []
        self._remarks: list[str] = []
        self._read_tables: list[tuple[FoundTable, list[ModeRow], set[int]]] = []
        """Each has its rows, and the positions of the columns that those were read from."""
        self._unread: list[Unread] = []

    def found(self) -> Found:
        options = self._options
        every = [table for _, contents in self._contents for table in contents.tables]
        prose = [text for _, contents in self._contents for _, text in contents.text]
        _refuse_if_beyond_power(prose)
        antennas = [gain for t in every if not t.has_power for gain in gains_in_table(t, options)]
        tables = self._tables_of_power(every)
        prose += [
            f"{c.heading} {c.cell(t.rows[0][1])}"
            for t in every
            if t.is_list
            for c in t.header.columns
        ]
        completion = Completion(Surroundings(prose, antennas, options), options)
        read = [(table, row) for table in tables for row in self._rows(table)]
        for _, row in read:
            completion.place(row)
        for table, row in read:
            self._problems += self._located(table, completion.complete(row))
        if self._problems:
            raise DeclarationError(_each_once(self._problems))
        modes = list(with_chains_added(row for _, row in read))
        if any(mode.added for mode in modes):
            self._remarks.append("The chains of a mode were added up, and count as correlated.")
        if lone := [
            m for m in modes if "MIMO" in m.label and not (m.added or "chains" in m.settings)
        ]:
            self._remarks.append(
                f"The row in {lone[0].where} names MIMO. Its power counts as that of all chains, "
                "and its gain as the directional gain. If they are not, add `chains`."
            )
        rows = list(grouped(modes, options))
        passed_over = [*self._unread, *(each for pair in self._contents for each in unread(*pair))]
        taken = [row.settings for row in rows]
        is_doubtful = {r: not line or has_higher_power(line, taken) for r, line in passed_over}
        unchecked = [
            *(entry for grid, _ in self._contents for entry in grid.unread),
            *(entry for each in self._read_tables for entry in spare_in(*each)),
            *(remark for remark in is_doubtful if is_doubtful[remark]),
        ]
        remarks = [
            *self._remarks,
            *completion.remarks(),
            *(remark for remark in is_doubtful if not is_doubtful[remark]),
            *how_grouped(modes, options),
        ]
        return Found(
            rows,
            identity_in(prose),
            options.rules or rules_in(prose, rows),
            prose,
            list(dict.fromkeys(remarks)),
            list(dict.fromkeys(unchecked)),
            [entry for table, own, _ in self._read_tables for entry in unread_results(table, own)],
            _each_once(self._contradictions),
        )

    def _tables_of_power(self, every: Sequence[FoundTable]) -> list[FoundTable]:
        tables = list(filter(_is_of_power, every))
        if not any(table.rows for table in tables):
            raise BadValue(
                "no header row with figures under it was found. It needs a power column, such as "
                '"Power (dBm)", and one such as "Frequency (MHz)". Name other headings with '
                '--column "power=HEADING".'
            )
        if line := tables[0].grid.open_quote_line:
            raise BadValue(
                f"a quote in line {line} is not closed, and takes in the rows below. Remove it."
            )
        headings = {
            c.heading.casefold(): c.heading for t in every for c in t.header.columns if c.heading
        }
        for heading in chosen_columns(self._options.columns).keys() - headings.keys():
            raise BadValue(
                f"there is no column {quoted(heading)}. {suggestion(heading, headings.values())}"
            )
        if all(table.is_list for table in tables):
            return tables
        for table in (table for table in tables if table.is_list):
            place = where(table.grid, table.rows[0][0])
            text = " ".join(
                f"{c.heading} {c.cell(table.rows[0][1])}"
                for c in table.header.columns
                if c.role in POWER_ROLES
            )
            remark = f"The power in {place} is outside the tables, and was not read."
            self._unread.append(Unread(remark, text))
        return [table for table in tables if not table.is_list]

    def _rows(self, table: FoundTable) -> list[ModeRow]:
        views = list(views_of(table.header))
        readers = [TableReader(table, view, self._options) for view in views]
        rows = sorted((row for reader in readers for row in reader.modes()), key=lambda r: r.line)
        for reader in readers:
            self._problems += self._located(table, reader.faults)
            self._contradictions += self._located(table, reader.contradictions)
            self._remarks += reader.remarks()
        selection = readers[0].selection
        heading = selection.columns[selection.power].heading
        blank = Counter(line for reader in readers for line in reader.blank)
        self._problems += self._located(
            table,
            (
                (line, heading, f"line {line} has no power. Fill it in, or delete the row.")
                for line, count in blank.items()
                if count >= len(readers)
            ),
        )
        used = {c.position for r in readers for c in (*r.selection.used(), *r.names.columns)}
        used |= {view.total.position for view in views if view.total}
        self._read_tables.append((table, rows, used))
        results = {p.heading for row in rows for p in row.printed if p.quantity not in ONLY_INPUTS}
        ignored = [
            quoted(column.heading) if column.heading else f"number {column.position + 1}"
            for column in table.header.columns
            if column.position not in used
            and column.heading not in results
            and any(column.cell(cells) for _, cells in table.rows if sum(map(bool, cells)) > 1)
        ]
        if ignored:
            self._remarks.append(f"Ignored columns: {', '.join(ignored)}.")
        if not (rows or self._problems):
            place = where(table.grid, table.header.lines[-1])
            raise BadValue(f"there is no row under the header in {place}. Add the modes.")
        return rows

    def _located(self, table: FoundTable, faults: Iterable[Fault]) -> Iterator[Problem]:
        for line, key, message in faults:
            if line in table.grid.pages:
                key = f"page {table.grid.pages[line]}, {key}"
            elif len(self._contents) > 1:
                key = f"sheet {table.grid.name}, {key}"
            yield Problem(self._path, line, key.removesuffix(", "), message)


def _each_once(problems: Sequence[Problem]) -> list[Problem]:
    """What is wrong with a column or an option is said once, at its first row."""
    return list({(p.key, p.message): p for p in reversed(problems)}.values())
