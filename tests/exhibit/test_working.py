import gc
import weakref

from mkdocs_rfexposure.exhibit import working
from tests.support import assessed, device


def test_a_remembered_outline_does_not_keep_its_device_in_memory():
    working._outlines.cache_clear()
    result = assessed(device()).rule_sets["fcc"]
    assert working.worked_example(result, 0, "").lines
    sheet = weakref.ref(result.sheet)
    del result
    gc.collect()
    assert sheet() is None
