"""A folder gives a declaration for each file."""

from mkdocs_rfexposure.declarations.loading import id_problems
from mkdocs_rfexposure.declarations.problems import BadValue
from mkdocs_rfexposure.importing.batch import import_folder
from mkdocs_rfexposure.importing.options import ImportOptions


def import_one(path, _):
    if path.stem == "bad":
        raise BadValue("no table.")
    if path.stem == "crash":
        raise RecursionError("too deep")
    return f"# {path.name}\n", ["a remark"]


def outcomes(folder, *names):
    (folder / "in").mkdir(exist_ok=True)
    for name in names:
        (folder / "in" / name).touch()
    return list(import_folder(folder / "in", folder / "out", ImportOptions(), import_one))


def test_a_bad_file_stops_no_other(tmp_path):
    found = outcomes(tmp_path, "bad.csv", "crash.pdf", "good.DOCX", "photo.png", "~$good.docx")
    assert [o.status for o in found] == ["refused", "refused", "written", "skipped", "skipped"]
    assert [(o.number, o.total) for o in found] == [(n, 5) for n in range(1, 6)]
    assert all(o.messages for o in found)
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == ["# good.DOCX\n"]


def test_ids_are_valid_and_unique(tmp_path):
    names = "A b.pdf", "a-b.csv", "a-b-2.csv", "index.pdf", "_x.csv", "#.csv", "é" * 120 + ".csv"
    written = [outcome.output for outcome in outcomes(tmp_path, *names)]
    assert not list(id_problems(written))
    assert len(list((tmp_path / "out").glob("[!_]*.toml"))) == len(names)


def test_nothing_is_overwritten_or_copied(tmp_path):
    (first,) = outcomes(tmp_path, "good.csv")
    first.output.write_text("edited")
    (second,) = outcomes(tmp_path)
    assert "never overwritten" in second.messages[0]
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == ["edited"]
