"""The reports that the product writes are sound, so they must raise nothing."""

import pytest

from mkdocs_rfexposure.importing.declaration import read_file
from mkdocs_rfexposure.importing.options import ImportOptions
from mkdocs_rfexposure.verifying.report import verify
from tests.downloads.test_report import EXAMPLES
from tests.sites import build, project


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """What was understood from each example's report for each of its rule sets."""
    folder = project(tmp_path_factory.mktemp("own"), EXAMPLES, {"pdf": True})
    pages = (build(folder) / "devices").iterdir()
    paths = [path for page in pages for path in page.glob(f"{page.name}-*.pdf")]
    return {path.stem: read_file(path, ImportOptions()) for path in paths}


def test_each_verifies_clean(reports):
    assert len(reports) > 15
    for name, found in reports.items():
        verification = verify(found)
        assert (name, verification.slips, verification.unchecked) == (name, [], [])
        assert verification.follows
        assert verification.count >= 3 * len(found.rows)
