import gc
import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
os.environ["NO_MKDOCS_2_WARNING"] = "1"
# The formulas are a large heap that lives to the end, and the default searches it over and over.
gc.set_threshold(100_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where every tool has been installed, a skip means that something went untested."""
    report = yield
    if report.skipped and os.environ.get("RFEXPOSURE_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"skipped although RFEXPOSURE_NO_SKIPS is set: {report.longrepr}"
    return report
