"""Puts a workbook's sheets into its frame, and packs the parts as a ZIP file."""

import io
import re
import zipfile
from collections.abc import Sequence

from ...formula.expression import NONE, Value
from .cell_xml import StoredResults, Texts, xml_text
from .frame import COMPANY, TITLE, Chart, frame_for
from .tab import Tab

_PLACEHOLDER = re.compile(f"{TITLE}|{COMPANY}")
_CHART_CACHE = re.compile('<c:ptCount val="1"/><c:pt idx="0">.*?</c:pt>')
_CHART, _TEXTS = "xl/charts/chart1.xml", "xl/sharedStrings.xml"
_HEADER_CHARACTERS = 100


class Book:
    def __init__(
        self,
        title: str,
        company: str,
        footer: str,
        *,
        protected: bool = False,
        texts: Texts | None = None,
    ) -> None:
        self._protected = protected
        self._properties = {TITLE: title, COMPANY: company}
        self._footer = footer
        self._chart: Chart | None = None
        self._chart_columns: Sequence[Sequence[Value]] = ()
        self.names: dict[str, str] = {}
        self._tabs: list[Tab] = []
        self._texts, self._results = Texts(texts), StoredResults()

    def tab(self, name: str, widths: Sequence[float]) -> Tab:
        self._tabs.append(Tab(name, widths, self._texts, self._results, self._protected))
        return self._tabs[-1]

    def chart(self, chart: Chart, labels: Sequence[str], values: Sequence[Value]) -> None:
        self._chart, self._chart_columns = chart, (labels, values)

    def _defined_names(self) -> str:
        local = [
            f'<definedName name="{name}" localSheetId="{number}">{xml_text(cells)}</definedName>'
            for number, tab in enumerate(self._tabs)
            for name, cells in tab.names().items()
        ]
        ours = [f'<definedName name="{n}">{cell}</definedName>' for n, cell in self.names.items()]
        return f"<definedNames>{''.join(local + ours)}</definedNames>"

    def close(self) -> bytes:
        parts = dict(frame_for(tuple(tab.name for tab in self._tabs), self._chart))
        for name in ("docProps/core.xml", "docProps/app.xml"):
            parts[name] = _filled(parts[name], self._properties)
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(
            "</sheets>", f"</sheets>{self._defined_names()}"
        )
        if self._chart:
            points = map(_chart_points, self._chart_columns)
            parts[_CHART] = _CHART_CACHE.sub(lambda _: next(points), parts[_CHART])
        title, footer = (
            xml_text(text[:_HEADER_CHARACTERS].replace("&", "&&"))
            for text in (self._properties[TITLE], self._footer)
        )
        for number, tab in enumerate(self._tabs, 1):
            xml = tab.xml(title, footer, has_chart=number == 1 and self._chart is not None)
            parts[f"xl/worksheets/sheet{number}.xml"] = xml
        # This comes last, because a sheet numbers some of its texts as it is written.
        opening = parts[_TEXTS].partition(" count=")[0]
        parts[_TEXTS] = f"{opening}>{''.join(self._texts.table)}</sst>"
        return _zipped(parts)


def _zipped(parts: dict[str, str]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, xml in parts.items():
            # A `ZipInfo` is dated 1980. With one system named too, the bytes never vary.
            member = zipfile.ZipInfo(name)
            member.create_system = 0
            archive.writestr(member, xml, zipfile.ZIP_DEFLATED, compresslevel=1)
    return buffer.getvalue()


def _chart_points(values: Sequence[Value]) -> str:
    points = (
        f'<c:pt idx="{index}"><c:v>{xml_text(str(value))}</c:v></c:pt>'
        for index, value in enumerate(values)
        if value != NONE
    )
    return f'<c:ptCount val="{len(values)}"/>{"".join(points)}'


def _filled(xml: str, texts: dict[str, str]) -> str:
    return _PLACEHOLDER.sub(lambda match: xml_text(texts[match[0]]), xml)
