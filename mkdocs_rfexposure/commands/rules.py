"""Prints a rule set's unconfirmed figures, so that a user can check and confirm them."""

import textwrap
from collections.abc import Iterator
from datetime import date

from ..exhibit.limits import limit_table
from ..exhibit.words import capital, rule_title
from ..rules.rule_set import RuleSet, Unconfirmed
from ..rules.unconfirmed import figures_digest, figures_to_check
from .columns import aligned

_WIDTH, _INDENT = 100, " " * 4


def _figure(figure: Unconfirmed, printed: set[str]) -> Iterator[str]:
    yield f"Check in: {figure.document}"
    yield from textwrap.wrap(figure.value, _WIDTH - len(_INDENT))
    for table in map(limit_table, figure.tables):
        yield ""
        if table.caption in printed:
            yield f"{table.caption}, as above"
            continue
        printed.add(table.caption)
        headings = [column.heading for column in table.columns]
        yield table.caption
        yield from aligned([headings, *table.rows], range(1, len(headings)))
        yield from textwrap.wrap(table.note, _WIDTH - len(_INDENT))


def checklist(rule_set: RuleSet, today: date) -> Iterator[str]:
    yield f"{rule_title(rule_set)}: {rule_set.edition}"
    yield "These figures have not been checked against the standard's text."
    printed: set[str] = set()
    for number, figure in enumerate(figures_to_check(rule_set), 1):
        yield f"\n{f'{number}.':<{len(_INDENT)}}{capital(figure.name)}"
        yield from ((_INDENT + line).rstrip() for line in _figure(figure, printed))
    yield "\nIf they all agree, paste this at the end of a file that your devices extend, and say"
    yield "who has checked them. If one differs, do not confirm: results that use it may be wrong."
    yield "\n[confirmed]"
    digest = figures_digest(rule_set)
    yield f'{rule_set.id} = {{ by = "Your name", date = {today}, figures = "{digest}" }}'
