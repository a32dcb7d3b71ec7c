"""`!rfexposure ID WHAT [RULES] [LANGUAGE]` on a line of its own embeds a result in any page."""

import re
import shlex
from collections.abc import Callable, Collection, Iterable
from functools import lru_cache
from pathlib import Path

from ..assessment.assessment import Assessment
from ..declarations.problems import BadValue, DeclarationError, Problem, quoted, suggestion
from ..exhibit.exhibit import Exhibit, exhibit_of
from ..exhibit.results_table import results_table
from ..exhibit.statements import INTEGRATION, MANUAL
from ..project import Project
from .markdown_text import inert_html
from .rendering import render
from .static import static_address

MARK = "!rfexposure"
_DIRECTIVE = re.compile(rf"(\s*){MARK}(\s.*|)$")
_FENCE = re.compile(r"\s*(`{3,}(?=[^`]*$)|~{3,})")
_DEVICES_KEPT = 64
_STATEMENTS = {"statement": MANUAL, "integration": INTEGRATION}
_KINDS = ("verdict", "table", *_STATEMENTS)


class Directives:
    def __init__(
        self, project: Project, ids: Collection[str], assess: Callable[[str], Assessment]
    ) -> None:
        # Each page is expanded twice, once to check it, and often names one device many times.
        @lru_cache(maxsize=_DEVICES_KEPT)
        def described(device_id: str) -> tuple[Assessment, Exhibit]:
            assessment = assess(device_id)
            return assessment, exhibit_of(assessment)

        self._project, self._ids, self._described = project, ids, described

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
        languages = {statement.language for statement in exhibit.statements if kind in _STATEMENTS}
        if kind in _STATEMENTS and not exhibit.passes:
            raise BadValue(
                f"{quoted(device_id)} does not pass, so it has no statement. Embed its verdict "
                "instead."
            )
        for word in filters:
            if word not in (known := [*assessment.rule_sets, *sorted(languages)]):
                raise BadValue(
                    f"{quoted(word)} is not a rule set or language of this device. "
                    f"{suggestion(word, known)}"
                )
        results = [r for i, r in assessment.rule_sets.items() if i in filters] or [
            *assessment.rule_sets.values()
        ]
        statements = [
            statement
            for statement in exhibit.statements
            if statement.purpose == _STATEMENTS.get(kind)
            and statement.market in {result.rule_set.market.id for result in results}
            and statement.language in (languages.intersection(filters) or languages)
        ]
        if kind in _STATEMENTS and not statements:
            raise BadValue("that market has no statement in that language. Remove one of the two.")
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
