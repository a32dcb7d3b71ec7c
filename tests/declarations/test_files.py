"""Encodings, line positions, ids and sizes."""

import codecs
from pathlib import Path

import pytest

from mkdocs_rfexposure.declarations import limits
from mkdocs_rfexposure.declarations.loading import find_declarations, id_problems
from mkdocs_rfexposure.declarations.positions import key_lines
from tests.declarations.refusals import only_problem, problems
from tests.support import MODE, command, device, load, radio, toml, write

TEXT = """name = "Café – 25 µs"
separation = "20 cm"
[radios.tx]
gain = "0 dBi"
modes = [{ name = "main", frequency = "2412–2462 MHz", power = "17 ± 1 dBm" }]
"""


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding, line_end):
    text = TEXT.replace("\n", line_end)
    read = load(text.encode(encoding))
    assert read.name == "Café – 25 µs"
    assert (read.modes[0].spans, read.modes[0].tolerance_db) == (((2412, 2462),), 1)
    assert only_problem(text.replace("0 dBi", "0").encode(encoding)).line == 4


@pytest.mark.parametrize(
    "data",
    [
        'name = "Датчик"'.encode("cp1251"),
        'name = "温度传感器"'.encode("gbk"),
        'name = "センサ"'.encode("cp932"),
        TEXT.encode() + b"# \xe9",
        codecs.BOM_UTF16_LE + b"n\0a",
    ],
)
def test_other_encodings_are_not_guessed(data):
    assert "Save it as UTF-8" in only_problem(data).message


def test_the_line_of_every_kind_of_key():
    text = """# a = 1
text = '''
b = 2 [x]
'''
"quoted.key" . inner = "# [" # ]
list = [
  { a = 1 },
  # comment
  [1,
   2],
]
[[radios.tx.modes]]
when = 1979-05-27 07:32:00.5
[[radios.tx.modes]]
[radios.tx.modes.method]
fcc = 1.5
"""
    lines = key_lines(text)
    expected = {
        ("text",): 2,
        ("quoted.key", "inner"): 5,
        ("list", 0, "a"): 7,
        ("list", 1, 1): 10,
        ("radios", "tx", "modes", 0, "when"): 13,
        ("radios", "tx", "modes", 1): 14,
        ("radios", "tx", "modes", 1, "method", "fcc"): 16,
    }
    assert {key: lines[key] for key in expected} == expected
    assert not {("a",), ("b",), ("x",)} & lines.keys()


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("model = “X”", "curly quotes"),
        ("separation = 20 cm", 'in quotes: "20 cm"'),
        ("population = general", 'in quotes: "general"'),
        ("draft = True", "lower case"),
        ('model =\u00a0"X"', "no-break"),
        ('name = "Again"', "given twice"),
        (r'photo = "C:\photos\x.png"', "forward slashes"),
        ('method = { fcc = "mpe",', "on one line"),
        ("```", "Markdown"),
        ("x = " + "[" * 5000, "nest more than 16"),
        ("x" + ".x" * 5000 + " = 1", "nest more than 16"),
        ("format = " + "9" * 5000, "too many digits"),
        ("format = 0x" + "f" * 5000, "too many digits"),
    ],
    ids=lambda value: value[:24],
)
def test_broken_toml_is_explained_at_its_line(line, advice):
    problem = only_problem(f'name = "X"\n{line}\nrules = ["fcc"]\n')
    assert problem.line == 2
    assert advice in problem.message


@pytest.mark.parametrize("data", [b"", codecs.BOM_UTF8, b"# nothing\n\n"])
def test_an_empty_file(data):
    assert "the file is empty" in only_problem(data).message


def test_a_newer_format_is_the_only_complaint():
    problem = only_problem('format = 2\nhologram = "yes"\n')
    assert (problem.key, "Upgrade" in problem.message) == ("format", True)


def modes(count, **mode):
    return {"modes": [MODE | mode | {"name": f"m{i}"} for i in range(count)]}


@pytest.mark.parametrize(
    ("declaration", "limit"),
    [
        (lambda: toml(device()) + "#" * limits.FILE_BYTES, "1,000,000 bytes"),
        (lambda: device(radios={"a": modes(2001)}), "At most 2,000"),
        (lambda: device(radios={"a": modes(1001), "b": modes(1000)}), "2,000 modes"),
        (lambda: device(radios={f"r{i}": radio() for i in range(101)}), "At most 100"),
        (lambda: device() | {"simultaneous": [["tx"]] * 201}, "At most 200"),
        (lambda: device(radios={"a": modes(21, frequency=["1 GHz"] * 200)}), "4,000 rows"),
        (lambda: device() | {"name": "x" * 201}, "200 characters"),
    ],
)
def test_oversized_input_names_its_limit(declaration, limit):
    assert any(limit in problem.message for problem in problems(declaration()))


def test_hidden_files_and_folders_are_not_devices(tmp_path):
    names = ["a.toml", "sub/B.TOML", "_c.toml", ".d.toml", "_parts/e.toml", "f.txt"]
    write(tmp_path, dict.fromkeys(names, ""))
    (tmp_path / "sub" / "loop").symlink_to(tmp_path)
    assert [path.name for path in find_declarations(tmp_path)] == ["a.toml", "B.TOML"]


@pytest.mark.parametrize(
    ("name", "fault"),
    [("b/GATE.toml", "also that of"), ("Index.toml", "own pages"), ("a#b.toml", "address")],
)
def test_ids(name, fault):
    (problem,) = id_problems([Path("a/gate.toml"), Path(name)])
    assert (problem.path, fault in problem.message) == (Path(name), True)


def test_one_run_reports_every_problem_of_every_file(tmp_path):
    broken = TEXT.replace("20 cm", "20").replace('gain = "0 dBi"', 'antenna = "whip"')
    write(tmp_path, {"a.toml": broken.replace("17 ± 1 dBm", "1 MW"), "b.toml": ""})
    result = command("check", tmp_path)
    assert result.exit_code == 2
    assert [line.split(": ")[:2] for line in result.stderr.splitlines()[:3]] == [
        [f"{tmp_path / 'a.toml'}:2", "separation"],
        [f"{tmp_path / 'a.toml'}:4", "radios.tx.antenna"],
        [f"{tmp_path / 'a.toml'}:5", "radios.tx.modes[1].power"],
    ]
    assert "b.toml:1: the file is empty" in result.stderr
