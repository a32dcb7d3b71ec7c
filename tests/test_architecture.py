"""The order in docs/architecture.md is the order of the imports."""

import ast
import re
from collections import defaultdict
from importlib.util import resolve_name

from mkdocs_rfexposure.rules import RULE_SETS
from tests.support import REPOSITORY

PACKAGE = REPOSITORY / "mkdocs_rfexposure"
TABLE = (REPOSITORY / "docs/architecture.md").read_text("utf-8").split("\n\n")[2]
FIRST_CELLS = " ".join(row.split("|")[1] for row in TABLE.splitlines()[2:])
ORDER = re.findall(r"`(\w+)(?:/|\.py)`", FIRST_CELLS)


def imports():
    """Each import as (the importing layer, the imported layer or library)."""
    for path in PACKAGE.rglob("*.py"):
        *folders, _ = parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                names = [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                written = "." * node.level + (node.module or "")
                module = resolve_name(written, ".".join([PACKAGE.name, *folders]))
                names = [f"{module}.{alias.name}" for alias in node.names]
            else:
                continue
            for name in names:
                yield parts[0], name.removeprefix(f"{PACKAGE.name}.").split(".")[0]


def test_the_table_lists_every_folder_and_module():
    layers = {path.relative_to(PACKAGE).with_suffix("").parts[0] for path in PACKAGE.rglob("*.py")}
    assert sorted(ORDER) == sorted(layers - {"__init__"})


def test_a_layer_imports_only_those_before_it():
    pairs = {(layer, other) for layer, other in imports() if other in ORDER and layer != "__init__"}
    assert len(pairs) > 30
    assert {pair for pair in pairs if ORDER.index(pair[1]) > ORDER.index(pair[0])} == set()


def test_only_the_plugin_imports_mkdocs():
    assert {layer for layer, other in imports() if other == "mkdocs"} == {"plugin"}


def test_no_rule_set_is_known_by_its_id_outside_the_rules():
    quoted_id = re.compile(f"""["'`]({"|".join(RULE_SETS)})["'`]""".encode())
    files = [path.relative_to(PACKAGE) for path in PACKAGE.rglob("*") if path.is_file()]
    assert [
        file.as_posix()
        for file in files
        if file.parts[0] not in ("rules", "starter")
        and "__pycache__" not in file.parts
        and quoted_id.search((PACKAGE / file).read_bytes())
    ] == []


def test_no_class_name_is_defined_twice():
    files_by_name = defaultdict(list)
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ClassDef):
                files_by_name[node.name.lstrip("_")].append(path.relative_to(PACKAGE).as_posix())
    assert {name: files for name, files in files_by_name.items() if len(files) > 1} == {}
