"""`quadcert recheck` proves what the engine writes, and nothing that differs from it."""

import copy
import json
import random
import re

import pytest

JACOBI = ["jacobi", "lobatto", "radau"]
UNBOUNDED = ["laguerre", "hermite", "hermite-prob"]
SIGNED = ["newton-cotes", "newton-cotes-open"]
RATIONAL = [*SIGNED, "trapezoid", "trapezoid-periodic", "midpoint"]
FAMILIES = [
    *JACOBI,
    *UNBOUNDED,
    *RATIONAL,
    *["legendre", "gegenbauer", "chebyshev1", "chebyshev2"],
    *["clenshaw-curtis", "fejer1", "fejer2"],
]


@pytest.fixture(scope="module")
def table(quadcert):
    def make(request):
        result = quadcert("rule", *request.split(), "--format", "json")
        assert result.returncode == 0, (request, result.stderr)
        return json.loads(result.stdout)

    return make


@pytest.fixture(scope="module")
def recheck(quadcert):
    return lambda document: quadcert("recheck", "-", stdin=json.dumps(document))


def nudged(entry, step):
    """The entry with one unit added to or taken from its last digit."""
    head, digits, tail = re.fullmatch(r"(-?(?:\d+/)?)([\d.]+)(e.*)?", entry).groups("")
    whole, point, fraction = digits.partition(".")
    text = str(abs(int(whole + fraction) + step)).zfill(len(whole + fraction))
    cut = len(text) - len(fraction)
    return head + text[:cut] + point + text[cut:] + tail


def changed(document, **fields):
    return {**copy.deepcopy(document), **fields}


def random_request(rng, family):
    n = rng.choice([2, 3, 4, 5, rng.randint(6, 12), rng.randint(13, 48)])
    words = [family, n]
    exponents = ["0", "0", "1", "3", "-1/2", "1/2", "-0.9", "1/3", "25.5", "-1+1e-6"]
    if family in [*JACOBI, "laguerre"]:
        words += ["--alpha", rng.choice(exponents)]
    if family in JACOBI:
        words += ["--beta", rng.choice(exponents)]
    if family == "gegenbauer":
        words += ["--lambda", rng.choice(["-1/4", "0", "1", "3/2", "7.25"])]
    if family == "radau":
        words += ["--end", rng.choice(["left", "right"])]
    if family not in UNBOUNDED and rng.random() < 0.5:
        words += ["--interval=" + rng.choice(["0,1", "-1,3", "1/3,0.75", "-5,-2", "-1,1e6"])]
    forms = ["plain", "plain", "probability"]
    forms += [] if family in SIGNED else ["log"]
    forms += [] if family in ["lobatto", "radau"] else ["scaled"]
    words += ["--weights", rng.choice(forms)]
    precisions = [
        f"--digits {rng.randint(1, 3)}",
        f"--digits {rng.randint(4, 90)}",
        f"--digits {rng.randint(1, 30)} --enclosure",
        f"--type binary{rng.choice([32, 64, 80, 128])} {rng.choice(['', '--hex'])}",
    ]
    if family in RATIONAL and "log" not in words:
        precisions.append("--exact")
    words.append(rng.choice(precisions))
    if rng.random() < 0.2:
        first = rng.randint(1, n)
        words.append(f"--rows {first}:{rng.randint(first, n)}")
    if rng.random() < 0.2:
        words += ["--min-weight", rng.choice(["1e-12", "2^-5", "1/4", "1/3"])]
    return " ".join(map(str, words))


@pytest.mark.parametrize("family", FAMILIES)
def test_random_requests_are_proved_and_nudged_ones_are_not(table, recheck, family):
    rng = random.Random(family)
    for _ in range(8):
        request = random_request(rng, family)
        document = table(request)
        result = recheck(document)
        assert result.returncode == 0, (request, result.stdout, result.stderr)
        if document["nodes"] and "--hex" not in request:
            column = document[rng.choice(["nodes", "weights"])]
            row = rng.randrange(len(column))
            if "inf" not in column[row] and column[row] != "0":
                column[row] = nudged(column[row], rng.choice([-1, 1]))
                result = recheck(document)
                assert result.returncode == 1, (request, column[row], result.stdout)


@pytest.mark.parametrize("precision", ["--digits 25", "--type binary64", "--type binary128"])
def test_one_unit_in_any_last_digit_is_caught(table, recheck, precision):
    document = table(f"jacobi 4 --alpha 1/4 {precision}")
    for key in ["nodes", "weights"]:
        for row in range(4):
            for step in [-1, 1]:
                damaged = changed(document)
                damaged[key][row] = nudged(document[key][row], step)
                result = recheck(damaged)
                assert result.returncode == 1
                assert f"row {row + 1}: the {key[:-1]} '{damaged[key][row]}'" in result.stdout


@pytest.mark.parametrize(
    "request_",
    [
        "legendre 7 --digits 20",
        "fejer2 7",
        "newton-cotes 7 --exact",
        "hermite 30 --min-weight 1e-9 --digits 5",
        "laguerre 30 --rows 11:17",
    ],
)
def test_repeated_missing_and_swapped_rows_are_caught(table, recheck, request_):
    document = table(request_)
    size = len(document["nodes"])
    whole = list(range(size))
    for order in [
        whole[:-1],
        whole[1:],
        whole[:2] + whole[3:],
        [*whole, size - 1],
        [0, 0, *whole[2:]],
        [1, 0, *whole[2:]],
        [],
    ]:
        columns = {key: [document[key][i] for i in order] for key in ["nodes", "weights"]}
        assert recheck(changed(document, **columns)).returncode == 1, order


@pytest.mark.parametrize(
    ("request_", "key", "row", "even", "odd"),
    [
        ("trapezoid 9 --digits 1", "weights", 1, "0.2", "0.3"),
        ("newton-cotes 9 --digits 1", "nodes", 1, "-0.8", "-0.7"),
        ("legendre 2 --interval 0,1/2 --digits 1", "weights", 0, "0.2", "0.3"),
        ("legendre 5 --interval 0,1/2 --digits 1", "nodes", 2, "0.2", "0.3"),
        ("jacobi 1 --beta -1/3 --interval 0,1 --digits 1", "weights", 0, "2", "1"),
        ("chebyshev1 32 --weights probability --digits 3", "weights", 9, "0.0312", "0.0313"),
        ("chebyshev2 7 --weights probability --digits 2", "weights", 1, "0.12", "0.13"),
        ("radau 2 --digits 1", "weights", 1, "2", "1"),
        ("clenshaw-curtis 4 --interval 0,1 --digits 1", "nodes", 1, "0.2", "0.3"),
        ("fejer2 3 --interval 0,3/4 --digits 1", "weights", 0, "0.2", "0.3"),
        ("jacobi 1 --alpha 1 --interval 0,2 --weights scaled --digits 1", "weights", 0, "2", "1"),
        ("midpoint 1 --interval 0,1+2^-53", "weights", 0, "1.0", "1.0000000000000002"),
        ("legendre 2 --weights log --digits 5", "weights", 0, "0", "1.0000e-9000"),
        ("hermite 51 --digits 5", "nodes", 25, "0", "1.0000e-9000"),
        ("lobatto 6 --alpha 1/3 --interval 0,1", "nodes", 0, "0.0", "-0.0"),
    ],
)
def test_exact_ties_and_zeros_are_settled(table, recheck, request_, key, row, even, odd):
    document = table(request_)
    assert document[key][row] == even
    assert recheck(document).returncode == 0
    document[key][row] = odd
    assert recheck(document).returncode == 1


@pytest.mark.parametrize(
    "request_",
    [
        *(f"{family} 1" for family in ["radau", "laguerre", "clenshaw-curtis", "fejer2"]),
        "laguerre 60 --type binary32",
        "laguerre 3 --alpha 200",
        "jacobi 10 --alpha 511 --beta 512",
        "jacobi 6 --alpha 30000 --beta 20000.5 --digits 20",
        "lobatto 5 --alpha -1+1e-30 --digits 40",
        "fejer2 3 --type binary128",
        "lobatto 3 --exact",
        "trapezoid 5 --min-weight 1/4",
        "legendre 3 --min-weight 5",
        "legendre 3 --digits 2000",
        "hermite 3000 --rows 2999:3000 --weights log",
        *(f"laguerre 3 --alpha 1e8 --weights {form}" for form in ["plain", "scaled", "log"]),
        "jacobi 3 --alpha 1e9 --beta 1e9 --interval 0,1",
        "jacobi 2 --alpha -1+1e-300 --weights probability",
        "laguerre 3 --alpha -1+1e-100",
        "jacobi 3 --alpha 1e-1000 --digits 5",
        "legendre 3 --interval -1,1+1e-1000 --digits 5",
        "legendre 2 --interval 0,2+1e-1000 --weights log --digits 5",
    ],
)
def test_extreme_tables_are_proved(table, recheck, request_):
    result = recheck(table(request_))
    assert (result.returncode, result.stderr) == (0, ""), result.stdout
    assert result.stdout.startswith("standard input: proved (")


def test_the_header_is_part_of_the_claim(table, recheck):
    document = table("jacobi 5 --alpha 1/2 --digits 12 --enclosure --min-weight 0.2")
    for fields in [
        {"family": "radau"},
        {"n": 6},
        {"digits": 13},
        {"digits": 11},
        {"parameters": {"alpha": "0.500000001", "beta": "0"}},
        {"interval": ["0", "1"]},
        {"weight_form": "probability"},
        {"min_weight": "0"},
        {"kept_rows": [[1, 5]]},
        {"node_radii": ["1e-20"] * len(document["nodes"])},
        {"weight_radii": []},
    ]:
        assert recheck(changed(document, **fields)).returncode == 1, fields


@pytest.mark.parametrize("family", [*JACOBI, "laguerre", "gegenbauer"])
def test_an_omitted_parameter_has_the_default_of_rule(table, recheck, family):
    assert recheck(changed(table(f"{family} 3"), parameters={})).returncode == 0
    other = changed(table("chebyshev1 3"), family=family, parameters={})
    assert recheck(other).returncode == 1


def test_the_verdict_says_when_a_table_is_part_of_a_rule(table, recheck):
    result = recheck(table("hermite 9 --rows 2:4 --min-weight 0.01"))
    assert "proved (hermite, N = 9, binary64, rows 2 to 4, without weights under '0.01')" in (
        result.stdout
    )


def test_an_undecided_row_does_not_hide_an_earlier_fault(table, recheck):
    # The last weight is 2/(N(N-1)), but the exact test stops at N = 2000.
    document = changed(table("lobatto 2001 --rows 2000:2001 --digits 3"), min_weight="1/2001000")
    assert recheck(document).returncode == 3
    document["nodes"][0] = "0.999"
    assert recheck(document).returncode == 1


def test_a_table_written_without_the_engine_is_proved(recheck):
    document = {"format": "quadcert-rule", "version": 1, "family": "legendre", "n": 3, "digits": 6}
    document["nodes"] = ["-0.774597", "0", "0.774597"]
    document["weights"] = ["0.555556", "0.888889", "0.555556"]
    assert recheck(document).returncode == 0
    document["weights"][1] = "nan"
    result = recheck(document)
    assert result.returncode == 1
    assert "the true value is about '0.88888888" in result.stdout


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"family": "bandlimited"}, "bandlimited"),
        ({"parameters": {"alpha": "pi"}}, "alpha is 'pi'"),
        ({"parameters": {"gamma": "1"}}, "'gamma'"),
        ({"interval": ["0", "sqrt(2)"]}, "sqrt(2)"),
        ({"embedded_weights": ["1.0"] * 3}, "embedded_weights"),
        ({"version": 2}, "version"),
        ({"type": "binary16"}, "binary16"),
        ({"n": 10**7}, "limit"),
        ({"nodes": ["1e-99999999999"] * 3}, "exponent"),
    ],
)
def test_what_is_not_covered_exits_3_with_the_reason(table, recheck, fields, reason):
    result = recheck(changed(table("jacobi 3"), **fields))
    assert result.returncode == 3
    assert "not covered" in result.stdout
    assert reason in result.stdout


def test_a_tie_that_cannot_be_settled_is_not_called_proved(recheck):
    # Each weight is 1/3200 = 0.0003125, but the exact test stops at N = 2000.
    document = {"format": "quadcert-rule", "version": 1, "family": "chebyshev1", "n": 3200}
    document |= {"rows": [1, 1], "weight_form": "probability", "digits": 3}
    result = recheck({**document, "nodes": ["-1.00"], "weights": ["0.000312"]})
    assert result.returncode == 3
    assert "could not be told from" in result.stdout


def test_malformed_files_exit_2_with_the_cause(quadcert, table):
    good = table("jacobi 3")
    texts = {
        "": "not JSON",
        "node,weight\n0,2\n": "not JSON",
        "[]": "format",
        json.dumps(good) + "\0 more": "NUL",
        "[" * 10_000: "nested",
        json.dumps(good)[:-1] + ', "n": 4}': "'n' is repeated",
        json.dumps(changed(good, n=0)): '"n"',
        json.dumps(changed(good, n=-3)): "-3",
        json.dumps(changed(good, n="3")): '"n"',
        json.dumps(changed(good, nodes=[-0.7, 0, 0.7])): "strings",
        json.dumps(changed(good, digits=5)): "exactly one",
        json.dumps(changed(good, rows=[2, 4])): "rows",
        json.dumps(changed(good, rows=[1, 2, 3])): "rows",
        json.dumps(changed(good, interval=["1", "1"])): "empty",
        json.dumps(changed(good, parameters={"alpha": "-1"})): "alpha",
        json.dumps(changed(good, enclosure=True)): "radii",
    }
    for text, cause in texts.items():
        result = quadcert("recheck", "-", stdin=text)
        assert (result.returncode, result.stdout) == (2, ""), text[:200]
        assert cause in result.stderr


def test_several_files_give_the_worst_status(quadcert, table, tmp_path):
    good = table("legendre 3")
    (tmp_path / "good").write_text(json.dumps(good, indent=1), encoding="utf-16")
    (tmp_path / "wrong").write_text(json.dumps(changed(good, n=4)))
    (tmp_path / "other").write_text(json.dumps(changed(good, family="kronrod")))
    for names, status in [
        ("good good", 0),
        ("other good", 3),
        ("absent other good", 2),
        ("wrong absent other good", 1),
    ]:
        result = quadcert("recheck", *names.split(), cwd=tmp_path)
        assert result.returncode == status
        assert result.stdout.endswith("good: proved (legendre, N = 3, binary64)\n")
        assert ("absent" in result.stderr) == ("absent" in names)
