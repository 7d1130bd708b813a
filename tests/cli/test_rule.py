"""The options of `quadcert rule`, against exact fractions and mpmath."""

import json
import shlex
from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

import mpmath
import pytest


@pytest.fixture
def rule(quadcert):
    """The JSON table of a request."""

    def run(request):
        result = quadcert("rule", *request.split(), "--format", "json")
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)

    return run


def to_digits(value, digits):
    context = Context(prec=digits, rounding=ROUND_HALF_EVEN)
    if isinstance(value, Fraction):
        return context.divide(value.numerator, value.denominator)
    return context.create_decimal(mpmath.nstr(value, digits + 30))


@pytest.mark.parametrize(
    "request_",
    [
        "trapezoid 17",
        "newton-cotes 9 --interval -3,5",
        "newton-cotes-open 7 --interval 0,1/10 --weights probability",
        "midpoint 40 --interval -0.1,7.9",
        "lobatto 3 --interval 0,1.5",
    ],
)
def test_rounded_rational_rules_equal_their_rounded_fractions(rule, request_):
    exact = rule(f"{request_} --exact")
    doubles = rule(request_)
    decimals = {digits: rule(f"{request_} --digits {digits}") for digits in (1, 2, 3, 25)}
    for key in ("nodes", "weights"):
        fractions = [Fraction(text) for text in exact[key]]
        assert [float(text) for text in doubles[key]] == [float(x) for x in fractions]
        for digits, table in decimals.items():
            assert [Decimal(text) for text in table[key]] == [
                to_digits(x, digits) for x in fractions
            ]


@pytest.mark.parametrize(
    ("request_", "key", "expected"),
    [
        ("legendre 3 --digits 2", "nodes", "-0.77 0 0.77"),
        ("legendre 2 --interval 0,1/2 --digits 1", "weights", "0.2 0.2"),
        ("legendre 2 --weights log --digits 5", "weights", "0 0"),
        ("legendre 2 --weights log", "weights", "0.0 0.0"),
        ("legendre 1 --interval 0,1+2^-53", "weights", "1.0"),
        ("legendre 1 --interval 0,1+3*2^-24 --type float --hex", "weights", "0x1.000004p+0"),
        ("legendre 1 --interval 0,2^-1075", "weights", "0.0"),
        ("legendre 1 --interval 0,3*2^-1075", "weights", "1e-323"),
        ("legendre 1 --interval 0,2^1024-2^970", "weights", "inf"),
        ("chebyshev1 4 --weights probability --digits 1", "weights", "0.2 0.2 0.2 0.2"),
        ("chebyshev2 2 --interval -1,3", "nodes", "0.0 2.0"),
        ("clenshaw-curtis 4 --interval -pi,3*pi --digits 2", "nodes", "-3.1 0 6.3 9.4"),
        ("jacobi 1 --beta -1/3 --interval 0,1 --digits 1", "weights", "2"),
        (
            "jacobi 1 --alpha 1 --beta 1 --interval 0,3/8 --weights scaled --digits 1",
            "weights",
            "0.2",
        ),
        ("laguerre 1 --weights log", "weights", "0.0"),
        ("legendre 3 --min-weight 5/9 --digits 2", "weights", "0.56 0.89 0.56"),
        ("legendre 3 --min-weight 5/9+1e-500 --digits 2", "weights", "0.89"),
        ("hermite 3 --min-weight sqrt(pi)/6 --digits 2", "weights", "0.30 1.2 0.30"),
    ],
)
def test_exact_zeros_and_ties(rule, request_, key, expected):
    assert rule(request_)[key] == expected.split()


def test_a_hidden_zero_is_undecided_and_leaves_the_old_file(quadcert, tmp_path):
    path = tmp_path / "old.txt"
    path.write_text("old")
    result = quadcert("rule", "midpoint", 1, "--interval=-1,sin(1)^2+cos(1)^2", "-o", path)
    assert (result.returncode, path.read_text()) == (3, "old")
    assert "node in row 1" in result.stderr


@pytest.mark.parametrize(
    ("request_", "function"),
    [
        ("hermite 41", lambda x: mpmath.exp(-x * x)),
        ("hermite-prob 8", lambda x: mpmath.exp(-x * x / 2)),
        ("laguerre 30 --alpha 1/2", lambda x: mpmath.sqrt(x) * mpmath.exp(-x)),
        ("jacobi 9 --alpha 3 --beta -1/2 --interval 1,4", lambda x: (4 - x) ** 3 / (x - 1) ** 0.5),
        ("transplanted 7", lambda x: 1),
    ],
)
@mpmath.workdps(80)
def test_forms_of_the_weights_follow_from_the_plain_ones(rule, request_, function):
    plain = rule(f"{request_} --digits 70")
    nodes, weights = ([mpmath.mpf(text) for text in plain[key]] for key in ("nodes", "weights"))
    forms = {
        "scaled": [w / function(x) for x, w in zip(nodes, weights, strict=True)],
        "log": [mpmath.log(w) for w in weights],
        "probability": [w / sum(weights) for w in weights],
    }
    for form, expected in forms.items():
        decimals = rule(f"{request_} --weights {form} --digits 30")["weights"]
        assert [Decimal(text) for text in decimals] == [to_digits(w, 30) for w in expected]
        doubles = rule(f"{request_} --weights {form}")["weights"]
        assert [float(text) for text in doubles] == [float(to_digits(w, 40)) for w in expected]


@pytest.mark.parametrize(
    "request_", ["legendre 3001", "legendre 3000 --interval 0,1", "hermite 2000", "laguerre 1500"]
)
def test_doubles_equal_the_rounded_long_decimals(rule, request_):
    doubles, decimals = rule(request_), rule(f"{request_} --digits 45")
    for key in ("nodes", "weights"):
        assert [float(text) for text in doubles[key]] == [float(text) for text in decimals[key]]


@pytest.mark.parametrize("request_", ["hermite 11", "legendre 11 --interval 0,1 --digits 20"])
def test_pieces_join_to_the_whole_table(rule, request_):
    whole = rule(f"{request_} --weights probability")
    pieces = [rule(f"{request_} --weights probability --rows {r}") for r in (":2", "3:7", "8:")]
    assert [piece["rows"] for piece in pieces] == [[1, 2], [3, 7], [8, 11]]
    for key in ("nodes", "weights"):
        assert [text for piece in pieces for text in piece[key]] == whole[key]


def test_min_weight_drops_rows_by_their_plain_weight(rule):
    plain = rule("hermite 100 --digits 20")["weights"]
    kept = [k for k, text in enumerate(plain) if Fraction(text) >= Fraction(1, 2**52)]
    table = rule("hermite 100 --min-weight 2^-52 --weights scaled")
    assert table["kept_rows"] == [[kept[0] + 1, kept[-1] + 1]]
    assert (
        table["weights"] == rule("hermite 100 --weights scaled")["weights"][kept[0] : kept[-1] + 1]
    )


def test_a_dropped_negative_weight_needs_no_logarithm(rule):
    # The weights are 4, -2 and 4.
    table = rule("newton-cotes-open 3 --interval 0,6 --min-weight 3 --weights log --digits 5")
    assert table["weights"] == ["1.3863", "1.3863"]
    table = rule("newton-cotes 9 --min-weight 0.33 --weights log")
    assert table["kept_rows"] == [[2, 2], [4, 4], [6, 6], [8, 8]]


def test_an_undecided_row_is_named_as_it_was_asked_for(quadcert):
    tie = "5/9*(sin(1)^2+cos(1)^2)"
    result = quadcert("rule", "legendre", 3, "--rows", "1:1", "--min-weight", tie)
    assert result.returncode == 3
    assert "row 1 " in result.stderr


def test_bits_that_cancel_at_an_end_do_not_count_against_the_cap(rule):
    # As b = 1 + beta tends to 0, the first node tends to b/N^2 and its weight to 1/b.
    request = "jacobi 10^6 --beta -1+1e-300 --interval 0,1 --rows 1:1 --digits 9"
    assert rule(request)["nodes"] == ["1.00000000e-312"]
    assert rule(f"{request} --weights scaled")["weights"] == ["1.00000000e-12"]
    narrow = "jacobi 5 --alpha 1/2 --weights scaled --digits 9 --interval"
    assert rule(f"{narrow} 1,1+1e-3000")["weights"] == rule(f"{narrow} 0,1e-3000")["weights"]


def test_an_empty_table_gets_a_warning(quadcert):
    result = quadcert("rule", "legendre", 5, "--min-weight", 1, "--format", "csv")
    assert (result.returncode, result.stdout) == (0, "node,weight\n")
    assert "empty" in result.stderr


def test_radii_bound_the_errors(rule):
    table, close = rule("hermite 31 --digits 6 --enclosure"), rule("hermite 31 --digits 40")
    for key in ("node", "weight"):
        columns = table[f"{key}s"], table[f"{key}_radii"], close[f"{key}s"]
        for mid, radius, true in (map(Fraction, row) for row in zip(*columns, strict=True)):
            assert abs(mid - true) <= radius <= abs(mid) * Fraction(5, 10**6)


def test_one_warning_counts_the_values_out_of_range(quadcert, rule):
    weights = [float(text) for text in rule("hermite 1000 --digits 20")["weights"]]
    zeros = weights.count(0)
    tiny = sum(w < 2.0**-1022 for w in weights)
    (warning,) = quadcert("rule", "hermite", 1000).stderr.splitlines()
    for part in (f"{tiny} values", f"{zeros} underflow to 0", "--weights scaled|log", "--digits"):
        assert part in warning
    assert quadcert("rule", "hermite", 1000, "--weights", "log").stderr == ""


@pytest.mark.parametrize("request_", ["hermite 30001", "laguerre 6000 --digits 40 --format json"])
def test_the_bytes_do_not_depend_on_the_threads(quadcert, request_):
    outputs = {quadcert("rule", *request_.split(), "--threads", t).stdout for t in (1, 2, 5)}
    assert len(outputs) == 1
    assert len(outputs.pop()) > 500_000


def test_the_echoed_command_writes_the_same_bytes(quadcert):
    options = "--alpha -1/2 --interval -pi,2*pi --weights log --min-weight 1e-9 --rows 2:5 --hex"
    first = quadcert("rule", "Gauss-Jacobi", "2^3", *options.split(), "--threads", 2).stdout
    (line,) = (line for line in first.splitlines() if line.startswith("# Command: quadcert "))
    assert quadcert(*shlex.split(line)[3:]).stdout == first


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        ("legendre 0", "at least 1"),
        ("legendre -3", "at least 1"),
        ("legendre 2.5", "N"),
        ("legendre 1e9", "limit"),
        ("legendre 1e30", "N"),
        ("legendr 3", "did you mean 'legendre'"),
        ("jacobi 3 --alpha -1", "greater than -1"),
        ("jacobi 3 --alpha 1+", "--alpha"),
        ("legendre 3 --alpha 1", "does not take --alpha"),
        ("hermite 3 --interval 0,1", "does not take --interval"),
        ("legendre 3 --interval 1,1", "empty"),
        ("legendre 3 --interval 1", "--interval"),
        ("legendre 3 --digits 0", "--digits"),
        ("legendre 3 --digits 1e7", "--digits"),
        ("legendre 1e7 --digits 1000", "product"),
        ("legendre 1e8 --digits 1e4 --rows 1:1", "product"),
        ("trapezoid 1e6 --interval 0,1+1e-9000 --exact", "product"),
        ("legendre 3 --digits 5 --type float", "exclude each other"),
        ("legendre 3 --type half", "--type"),
        ("legendre 3 --exact", "rational"),
        ("legendre 3 --enclosure", "--digits"),
        ("legendre 3 --digits 5 --hex", "--hex"),
        ("legendre 3 --rows 0:2", "--rows"),
        ("legendre 3 --rows 3:2", "--rows"),
        ("legendre 3 --rows 1:4", "--rows"),
        ("legendre 3 --rows 2", "I:J"),
        ("legendre 3 --min-weight -1", "negative"),
        ("legendre 3 --weights lg", "did you mean 'log'"),
        ("newton-cotes 9 --weights log", "negative"),
        ("newton-cotes 9 --weights log --rows 3:3", "row 3 is negative"),
        ("legendre 3 --rows 1:1 --exact", "node in row 1 "),
        ("lobatto 5 --alpha 1 --beta 1 --weights scaled --rows 1:2", "row 1;"),
        ("legendre 3 --interval 0,inf", "must be finite"),
        ("legendre 3 --interval -Infinity,0", "must be finite"),
        ("legendre 3 --format fortran --name Nodes", "taken"),
        ("legendre 3 --format cpp --name double", "taken"),
        ("lobatto 4 --alpha 1 --weights scaled", "0 or infinite"),
        ("legendre 3 --format xml", "--format"),
        ("legendre 3 --format npy --digits 5", "npy"),
        ("legendre 3 --format npy --type quad", "npy"),
        ("legendre 3 --format fortran --hex", "Fortran"),
        ("legendre 3 --format fortran --digits 101", "100 digits"),
        ("legendre 3 --format fortran --interval 0,1e999", "infinity"),
        ("legendre 3 --format c --digits 9 --interval 0,1e-5000", "exponent"),
        ("legendre 3 --format c --min-weight 1", "empty"),
        ("legendre 3 --format c --name 1x", "--name"),
        ("trapezoid 3 --format cpp --exact", "fractions"),
    ],
)
def test_bad_requests_name_their_cause(quadcert, request_, cause):
    result = quadcert("rule", *request_.split(), timeout=60)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr
