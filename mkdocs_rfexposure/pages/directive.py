"""`!rfexposure ID WHAT [RULES] [LANGUAGE]` on a line of its own embeds a result in any page."""

import re
import shlex
from collections.abc import Callable, Collection, Iterable
from functools import lru_cache
from pathlib import Path

from ..assessment.assessment import Assessment
from ..declarations.problems import BadValue, DeclarationError, Problem, quoted, suggestion
from ..exhibit.blocks import Statement
from ..exhibit.exhibit import Exhibit, exhibit_of
from ..exhibit.results_table import results_table
from ..exhibit.statements import INTEGRATION, LABEL, MANUAL, conditions_by_market, statements_for
from ..project import Project
from ..rules.rule_set import Market
from .markdown_text import inert_html
from .rendering import render
from .static import static_address

MARK = "!rfexposure"
_DIRECTIVE = re.compile(rf"(\s*){MARK}(\s.*|)$")
_FENCE = re.compile(r"\s*(`{3,}(?=[^`]*$)|~{3,})")
_DEVICES_KEPT = 64
_STATEMENTS = {"statement": MANUAL, "integration": INTEGRATION, "label": LABEL}
_KINDS = ("verdict", "table", *_STATEMENTS)


class Directives:
    def __init__(
        self,
        project: Project,
        ids: Collection[str],
        assess: Callable[[str], Assessment],
        has_hosts: Callable[[str], bool],
    ) -> None:
        # Each page is expanded twice, once to check it, and often names one device many times.
        @lru_cache(maxsize=_DEVICES_KEPT)
        def described(device_id: str) -> tuple[Assessment, Exhibit]:
            assessment = assess(device_id)
            return assessment, exhibit_of(assessment, book=project.phrasebook)

        self._project, self._ids, self._described = project, ids, described
        self._has_hosts = has_hosts

    def check(self, pages: Iterable[Path]) -> None:
        problems: list[Problem] = []
        for path in pages:
            try:
                self.expand(path.read_text("utf-8-sig", "replace"), path, "")
            except DeclarationError as error:
                problems += error.problems
        if problems:
            raise DeclarationError(problems)

    def expand(self, markdown: str, source: Path, root: str, *, lenient: bool = False) -> str:
        """`root` leads to the site's devices folder. Without one, the result links to nothing.

        If `lenient`, a fault shows on the page instead of being raised.
        """
        if MARK not in markdown:
            return markdown
        lines, problems, fence = markdown.split("\n"), [], ""
        for number, line in enumerate(lines):
            if (marker := _FENCE.match(line)) and marker[1].startswith(fence):
                fence = "" if fence else marker[1]
            elif not fence and (directive := _DIRECTIVE.match(line)):
                try:
                    html = self._html(directive[2], root)
                except BadValue as error:
                    problems.append(Problem(source, number + 1, MARK, str(error)))
                    html = render(self._project, "problems.html", root, problems=problems[-1:])
                lines[number] = f"\n{directive[1]}{inert_html(html)}\n"
        if problems and not lenient:
            raise DeclarationError(problems)
        return "\n".join(lines)

    def _html(self, arguments: str, root: str) -> str:
        try:
            device_id, kind, *filters = shlex.split(arguments)
        except ValueError:
            raise BadValue(f"write {MARK} ID, and then one of: {', '.join(_KINDS)}.") from None
        if device_id not in self._ids:
            raise BadValue(
                f"there is no published device {quoted(device_id)}. "
                f"{suggestion(device_id, self._ids)}"
            )
        if kind not in _KINDS:
            raise BadValue(f"{quoted(kind)} cannot be embedded. {suggestion(kind, _KINDS)}")
        assessment, exhibit = self._described(device_id)
        languages = self._project.phrasebook.languages if kind in _STATEMENTS else []
        if kind in _STATEMENTS and not exhibit.passes:
            raise BadValue(
                f"{quoted(device_id)} does not pass, so it has no statement. Embed its verdict "
                "instead."
            )
        for word in filters:
            if word not in (known := [*assessment.rule_sets, *languages]):
                raise BadValue(
                    f"{quoted(word)} is not a rule set or language of this device. "
                    f"{suggestion(word, known)}"
                )
        results = [r for i, r in assessment.rule_sets.items() if i in filters] or [
            *assessment.rule_sets.values()
        ]
        statements = self._statements(assessment, kind, filters) if kind in _STATEMENTS else []
        return render(
            self._project,
            "embed.html",
            root,
            style=static_address("portal.css", root),
            script=static_address("portal.js", root),
            kind=kind,
            id=device_id,
            exhibit=exhibit,
            markets=[m for m in exhibit.markets if any(m.anchor == r.rule_set.id for r in results)],
            tables=[(result.rule_set.name, results_table(result)) for result in results],
            statements=statements,
        )

    def _statements(self, assessment: Assessment, kind: str, filters: list[str]) -> list[Statement]:
        book, rule_sets = self._project.phrasebook, assessment.rule_sets
        conditions = conditions_by_market(assessment)
        named = {rule_sets[word].rule_set.market for word in filters if word in rule_sets}
        markets = [market for market in conditions if market in named or not named]
        languages: dict[Market, list[str]] = {}
        for language in dict.fromkeys(word for word in filters if word not in rule_sets):
            having = [market for market in markets if book.has(market, language)]
            if not having:
                offered = dict.fromkeys(each for m in markets for each in book.offered(m))
                raise BadValue(
                    f"that market has no statement in that language. Use one of: "
                    f"{', '.join(offered)}."
                )
            # A language alone does not bring in further markets beside those that show it.
            showing = [] if named else [m for m in having if language in book.shown(m)]
            for market in showing or having:
                languages.setdefault(market, []).append(language)
        has_hosts = self._has_hosts(assessment.device.id)
        found = [
            statement
            for market in markets
            if market in languages or not languages
            for statement in statements_for(
                _STATEMENTS[kind],
                market,
                conditions[market],
                book,
                languages.get(market, ()),
                has_hosts=has_hosts,
            )
        ]
        if not found:
            raise BadValue(
                "there is no id for a label in that market. Declare fcc_id or ic_id, or remove "
                "the line."
            )
        return found
