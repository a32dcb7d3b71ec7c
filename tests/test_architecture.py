"""The order in docs/architecture.md is the order of the imports."""

import ast
import re
from collections import defaultdict

from mkdocs_rfexposure.rules import RULE_SETS
from tests.support import REPOSITORY

PACKAGE = REPOSITORY / "mkdocs_rfexposure"
TABLE = (REPOSITORY / "docs/architecture.md").read_text("utf-8").split("\n\n")[2]
ORDER = re.findall(r"`(\w+)(?:/|\.py)`", TABLE)[1:]


def imports():
    """Each import as (the importing layer, the imported layer or library)."""
    for path in PACKAGE.rglob("*.py"):
        *folders, _ = parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((parts[0], alias.name.split(".")[0]) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level in (0, len(folders) + 1):
                yield parts[0], node.module.split(".")[0]


def test_a_layer_imports_only_those_before_it():
    pairs = {(layer, other) for layer, other in imports() if other in ORDER and layer != "__init__"}
    assert len(pairs) > 30
    assert {pair for pair in pairs if ORDER.index(pair[1]) > ORDER.index(pair[0])} == set()


def test_only_the_plugin_imports_mkdocs():
    assert {layer for layer, other in imports() if other == "mkdocs"} == {"plugin"}


def test_no_output_knows_a_rule_set_by_name():
    folders = ("graph", "assessment", "exhibit", "downloads", "pages")
    files = [p for f in folders for p in (PACKAGE / f).rglob("*.*") if p.suffix != ".pyc"]
    quoted_id = re.compile(f"""["']({"|".join(RULE_SETS)})["']""")
    assert [path.name for path in files if quoted_id.search(path.read_text("utf-8"))] == []


def test_no_class_name_is_defined_twice():
    files_by_name = defaultdict(list)
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ClassDef):
                files_by_name[node.name.lstrip("_")].append(path.relative_to(PACKAGE).as_posix())
    assert {name: files for name, files in files_by_name.items() if len(files) > 1} == {}
