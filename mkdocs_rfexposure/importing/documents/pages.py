"""The pages of a PDF that `--pages` names."""

import re

from ...declarations.problems import BadValue, quoted

PageRanges = list[range]


def read_pages(text: str) -> PageRanges:
    found = []
    for part in text.split(","):
        ends = re.fullmatch(r" *([1-9]\d{0,5})(?: *[-–] *([1-9]\d{0,5}))? *", part, re.ASCII)
        if not ends or not (pages := range(int(ends[1]), int(ends[2] or ends[1]) + 1)):
            raise BadValue(f"--pages {quoted(text)} names no pages. Write it as in 1-4,9.")
        found.append(pages)
    return found
