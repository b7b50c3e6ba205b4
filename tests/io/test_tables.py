"""Tables as people save them give the clean file's numbers, or a message with the cause."""

import numpy as np
import pytest

import morse_sandwich as ms
from morse_sandwich._cli import main
from morse_sandwich._io.tables.table import read_table

VALUES = [[1.5, -2.0], [1200.25, 0.004], [3.0, 4.0]]
CLEAN = "x,y\n1.5,-2\n1200.25,4e-3\n3,4\n"
GERMAN = "Tag;x;y\n01.02.2024;1,5;-2\n02.02.2024;1.200,25;0,004\n03.02.2024;3;4\n"


def read(tmp_path, content, **options):
    path = tmp_path / "table.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_table(path, **options).values.tolist()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        GERMAN,
        CLEAN[4:],
        CLEAN.rstrip(),
        *(CLEAN[4:].encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        GERMAN.replace("Tag", "Größe").encode("cp1252"),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", ",\n", "\n\n", "\n,\n")),
        *(CLEAN.replace(",", separator) for separator in ("\t", "|", "   ", ", ", ";")),
        CLEAN.replace(",", " ").replace(".", ","),
        CLEAN.replace("-2", "−2").replace("1200.25", '"1,200.25"'),
        "Readings of 2024, raw\n\n" + CLEAN,
        "Readings of 2024\n" + CLEAN[4:],
        "sep=;\n" + GERMAN,
        "# a logger, version 2, 1\n" + CLEAN,
        "# 3 points\n" + CLEAN[4:].replace(",", " ") + "# 5 6\n",
        "#ff0000,1.5,-2\n#00ff00,1200.25,4e-3\n#aaa,3,4\n",
        "x,y\nmm,kg\n" + CLEAN[4:],
        ",x,y\n0,1.5,-2\n1,1200.25,4e-3\n2,3,4\n",
        '16/12/2006,18:23,1.5,"a, b",-2\n'
        '17/12/2006,18:24,1200.25,c,.004\n2006-12-18,1:00,3,"d\ne",4\n',
    ],
)
def test_same_numbers(tmp_path, content):
    assert read(tmp_path, content) == VALUES


def test_options_settle_doubts(tmp_path):
    assert read(tmp_path, CLEAN, columns=["y", 0]) == [row[::-1] for row in VALUES]
    assert read(tmp_path, "1,234;5\n", decimal=",") == [[1.234, 5]]
    assert read(tmp_path, "1,234;5\n", decimal=".") == [[1234, 5]]
    assert read(tmp_path, "0,1\n" + CLEAN[4:], header=True) == VALUES
    assert read(tmp_path, "0,1\n" + CLEAN[4:], header=False) == [[0, 1], *VALUES]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("x,y\n", "no column of numbers"),
        (CLEAN + "5\n", "line 5 has 1 fields"),
        (CLEAN + "5,6,7\n", "line 5 has 3 fields"),
        (CLEAN + "5,\n", "line 5, column 1 .* no value"),
        (CLEAN + "5,n/a\n", "line 5, column 1 .*'n/a'"),
        (CLEAN + "5,six\n", "line 5, column 1 .*'six'"),
        ("1,10%\n2,20%\n", "'10%', which is not a plain number"),
        ("1.5;2\n2,5;3\n", "line 2.*decimal mark"),
        ("1,234;5\n", "decimal=',' or decimal='.'"),
        ("0,1\n" + CLEAN[4:], "header=True or header=False"),
        (GERMAN + "Total;1204,75;2,004\n", "line 5 is labelled 'Total'"),
        (b"PK\x03\x04\x00\x00 and more of a spreadsheet", "not text"),
        (CLEAN.encode("utf-16")[:-1], "not valid utf-16"),
    ],
)
def test_messages(tmp_path, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(tmp_path, content)


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
@pytest.mark.parametrize("header", ["x y z", "x,y,z", "Made on day 3\nx\ty\tz"])
def test_a_header_in_a_comment(tmp_path, header, delimiter):
    points = np.random.default_rng(0).random((5, 3))
    np.savetxt(tmp_path / "t.txt", points, delimiter=delimiter, header=header)
    assert read_table(tmp_path / "t.txt", ["x", "y"]).values.tolist() == points[:, :2].tolist()


@pytest.mark.parametrize("header", ["# x y\n", "#\tx\ty\n", "#n x y\n"])
def test_a_mark_that_names_the_row_numbers(tmp_path, header):
    body = "".join(f"{i} {x} {y}\n" for i, (x, y) in enumerate(VALUES))
    assert read(tmp_path, header + body, columns=["x", "y"]) == VALUES


@pytest.mark.parametrize("above", ["Readings\n2020,2021\n", "Readings, raw\n0,1\n", "x,y\n"])
def test_a_header_after_a_title(tmp_path, above):
    assert read(tmp_path, above + CLEAN[4:], header=True) == VALUES


def test_advice_is_in_the_users_own_terms(tmp_path, capsys):
    (path := tmp_path / "t.csv").write_text("0;1\n1,234;5\n2,345;6\n")
    assert len(ms.rips(path, 1, header=True, decimal=",").points) == 2
    assert main(["rips", str(path)]) == main(["rips", str(path), "--header"]) == 1
    first, second = capsys.readouterr().err.splitlines()
    assert first.endswith("--header or --no-header")
    assert second.endswith("--decimal , or --decimal .")
