"""Precision, tolerances and the report's formats."""

import math
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from check_tables import G7, Checker, diagnoses, faults, identity, lines


@pytest.fixture(scope="module")
def check(quadcert):
    return Checker(quadcert)


def precisions(rule):
    return rule["nodes"]["precision"], rule["weights"]["precision"]


def single(value):
    return float(np.float32(value))


@pytest.mark.parametrize("request_", ["legendre 5", "legendre 48", "hermite 20", "laguerre 30"])
@pytest.mark.parametrize(
    ("spell", "precision"),
    [
        (repr, None),
        ("{:.17g}".format, None),
        ("{:.30e}".format, "binary64"),
        ("{:.30f}".format, None),
        ("{:.15g}".format, "15 significant digits"),
        ("{:.9e}".format, "10 significant digits"),
        ("{:.16f}".format, None),
        ("{:.10f}".format, None),
        ("{:.4f}".format, None),
        ("{:g}".format, "6 significant digits"),
        (lambda v: repr(round(v, 8)), None),
        (lambda v: repr(single(v)), "binary32"),
        (lambda v: f"{single(v):.9g}", "binary32"),
        (lambda v: str(np.float32(v)), None),
        (lambda v: single(v).hex(), "binary32"),
    ],
)
def test_rounding_is_no_fault(check, request_, spell, precision):
    rule = check.one(lines(check.rows(request_), spell))
    assert identity(rule) == (request_.split()[0], int(request_.split()[1]), "pass")
    assert max(rule["nodes"]["max_ulp"], rule["weights"]["max_ulp"]) <= 1.01
    assert precision is None or precisions(rule) == (precision, precision)


def test_decimals_are_an_absolute_precision(check):
    text = lines(check.rows("laguerre 20"), "{:.10f}".format)
    assert precisions(check.one(text)) == ("10 decimals", "10 decimals")
    assert check.one(text.replace(" 0.0000000000", " 0.0000000004", 1))["verdict"] == "pass"
    assert check.one(text.replace(" 0.0000000000", " 0.0000000005", 1))["verdict"] == "fail"
    assert check.one(text, "--digits", "10")["verdict"] == "fail"


def test_long_decimals_are_held_to_their_length(check):
    rows = [list(row) for row in check.texts("hermite 9 --digits 200")]
    assert precisions(check.one(rows)) == ("200 significant digits",) * 2
    right = rows[3][1]
    rows[3][1] = right[:190] + str((int(right[190]) + 1) % 10) + right[191:]
    (finding,) = check.one(rows)["findings"]
    assert (finding["expected"], finding["first_wrong_digit"]) == (right, 189)
    assert check.one(rows, "--type", "binary128")["verdict"] == "pass"


def test_digits_that_are_printed_but_wrong(check):
    rows = [[cell[:19] + "7" * 11 for cell in row] for row in check.texts("legendre 8 --digits 30")]
    assert diagnoses(check.one(rows)) == ["low-precision"]
    assert check.one(rows, "--type", "double")["verdict"] == "pass"


@pytest.mark.parametrize(
    ("text", "index"),
    [
        ("-0.5773502691896257 1.0\n0.5773502691896257 1.1\n", [2]),
        ("-0.7745966692414834 0.5\n0 0.8888888888888888\n0.7745966692414834 0.5\n", [1, 3]),
        ("-0.7745966692414834 0.6\n0 0.9\n0.7745966692414834 0.6\n", [1, 2, 3]),
        ("-1 0.25\n-0.5 0.5\n0 0.5\n0.5 0.51\n1 0.25\n", [4]),
    ],
)
def test_short_entries_do_not_loosen_the_tolerance(check, text, index):
    assert [fault[:2] for fault in faults(check.one(text))] == [("weight", i) for i in index]


def test_fractions_are_exact(check):
    rows = [list(row) for row in check.texts("newton-cotes 31 --exact")]
    assert precisions(check.one(rows)) == ("exact", "exact")
    right = rows[15][1]
    above, below = right.split("/")
    assert len(above) > 20
    rows[15][1] = f"{int(above) + 1}/{below}"
    assert [finding["expected"] for finding in check.one(rows)["findings"]] == [right]


def test_the_tolerance_is_met_exactly(check):
    def verdict(weight, *options):
        return check.one([[-0.5773502691896257, 1.0], [0.5773502691896257, weight]], *options)[
            "verdict"
        ]

    ulp = math.ulp(1.0)
    for units, options in (4, []), (7, ["--max-ulp", 7]), (8, ["--rtol", "2^-49"]):
        assert verdict(1 + units * ulp, "--type", "double", *options) == "pass"
        assert verdict(1 + (units + 1) * ulp, "--type", "double", *options) == "fail"
    assert verdict("1.0000004", "--digits", 8) == "pass"
    assert verdict("1.00000041", "--digits", 8) == "fail"
    assert verdict(1.001, "--rtol", "1e-9", "--atol", "1e-3") == "pass"
    assert verdict(1.001, "--rtol", "1e-9", "--atol", "9e-4") == "fail"


def test_a_zero_node_is_measured_against_the_interval(check):
    for middle, verdict in (6e-17, "pass"), (1e-14, "fail"):
        assert check.one([(x or middle, w) for x, w in G7])["verdict"] == verdict


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--family", "legendr"], "did you mean 'legendre'"),
        (["--family", "legendre", "--alpha", "1"], "does not take --alpha"),
        (["--family", "jacobi", "--alpha", "-2"], "--alpha"),
        (["--family", "hermite", "--interval", "0,1"], "--interval"),
        (["--n", "0"], "--n"),
        (["--n", "9e7"], "--rows"),
        (["--rows", "1:7"], "needs --n"),
        (["--max-ulp", "-1"], "negative"),
        (["--max-ulp", "1", "--rtol", "1"], "not both"),
        (["--weights", "scald"], "did you mean 'scaled'"),
        (["--weights", "exp"], "Hermite and Laguerre"),
        (["--format", "xml"], "--format"),
    ],
)
def test_bad_options(check, options, message):
    assert message in check.error(lines(G7), *options)


MISTYPED = lines(G7).replace("051189", "051889", 1)


def test_text_marks_the_digit(quadcert):
    result = quadcert("check", "-", stdin=MISTYPED)
    assert result.returncode == 1
    report = result.stdout.splitlines()
    assert report[0] == "<stdin>: legendre, N = 7"
    assert report[-5].startswith("  <stdin>:3: weight 3: one wrong digit")
    found, expected, mark = report[-4:-1]
    assert found[mark.index("^") :] == "889"
    assert expected[mark.index("^") :] == "189"


def test_formats_for_harnesses(quadcert, tmp_path):
    path = tmp_path / "a<b>&#.txt"
    path.write_text("N = 7\n" + lines(G7) + "N = 7\n" + MISTYPED)
    tap = quadcert("check", path, "--format", "tap").stdout.splitlines()
    results = [line for line in tap if not line.startswith("#")]
    assert [line.split(" - ")[0] for line in results] == ["1..2", "ok 1", "not ok 2"]
    assert "#" not in "".join(results)
    suite = ET.fromstring(quadcert("check", path, "--format", "junit").stdout)[0]
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert str(path) in suite[1].get("name")
    assert "0.3818300505051189" in suite[1].find("failure").text


def test_a_long_table_gets_a_short_report(quadcert, tmp_path):
    quadcert("rule", "legendre", 50000, "-o", tmp_path / "t.npy")
    table = np.load(tmp_path / "t.npy")
    table[::3] *= 1.02
    np.save(tmp_path / "t.npy", table)
    result = quadcert("check", tmp_path / "t.npy", "--plot", tmp_path / "e.svg")
    assert "legendre, N = 50000" in result.stdout
    assert result.stdout.endswith("FAIL: 33334 faults\n")
    assert len(result.stdout.splitlines()) < 60
    assert "weights" in "".join(ET.parse(tmp_path / "e.svg").getroot().itertext())
    assert (tmp_path / "e.svg").stat().st_size < 300_000
