"""`quadcert rule bandlimited`, against prolate functions from a dense eigensolver."""

import json

import mpmath
import pytest


def rule(quadcert, *arguments):
    result = quadcert("rule", "bandlimited", *arguments, "--format", "json")
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def even_prolate_series(c, size):
    """Legendre coefficients, with c²x² formed by squaring the matrix of x."""
    x = mpmath.zeros(2 * size + 1)
    for k in range(1, 2 * size + 1):
        x[k - 1, k] = x[k, k - 1] = k / mpmath.sqrt(4 * k * k - 1)
    operator = mpmath.diag([2 * i * (2 * i + 1) for i in range(size)])
    for i in range(size):
        for j in range(max(i - 1, 0), min(i + 2, size)):
            operator[i, j] += c * c * mpmath.fdot(x[2 * i, :], x[:, 2 * j])
    _, vectors = mpmath.eigsy(operator)
    return [[vectors[i, j] * mpmath.sqrt(2 * i + 0.5) for i in range(size)] for j in range(size)]


@pytest.mark.parametrize(("n", "c"), [(1, "1"), (4, "6.5"), (7, "15"), (2, "12")])
def test_it_is_exact_on_2n_prolate_functions_and_not_on_the_next(quadcert, n, c):
    table = rule(quadcert, n, "--bandwidth", c, "--digits", 30)
    with mpmath.workdps(40):
        rows = [(mpmath.mpf(x), mpmath.mpf(w)) for x, w in zip(table["nodes"], table["weights"])]
        defects = [sum(w * mpmath.legendre(2 * i, x) for x, w in rows) for i in range(34)]
        defects[0] -= 2
        series = even_prolate_series(mpmath.mpf(c), 34)
        errors = [abs(mpmath.fdot(function, defects)) for function in series[: n + 1]]
    assert max(errors[:n]) < 1e-27
    assert errors[n] > 0.1


def test_the_default_bandwidth_is_recorded(quadcert):
    table = rule(quadcert, 20, "--digits", 30)
    assert table["parameters"] == {"bandwidth": "pi*20-12*log(20)"}
    assert table["nodes"][-1] == "0.991251445318875010590580558778"
    assert table["weights"][0] == "0.0223445693998429849551784218829"


def test_an_odd_rule_takes_the_shaping_options(quadcert):
    assert rule(quadcert, 9, "--digits", 5)["nodes"][4] == "0"
    options = ["--interval", "0,1/2", "--rows", "5:5", "--digits", 1]
    assert rule(quadcert, 9, *options)["nodes"] == ["0.2"]
    weights = rule(quadcert, 3, "--bandwidth", 9, "--weights", "probability")["weights"]
    assert sum(map(float, weights)) == pytest.approx(1, abs=1e-15)


def test_a_band_too_wide_to_resolve_gets_a_remark(quadcert):
    assert "too few nodes" in rule(quadcert, 4, "--bandwidth", 13)["remarks"][0]
    assert "remarks" not in rule(quadcert, 4, "--bandwidth", 12)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("7", "needs --bandwidth"),
        ("10 --bandwidth 0", "greater than 0"),
        ("10 --bandwidth -3", "greater than 0"),
        ("10 --bandwidth 1e9", "too large for N = 10"),
        ("1001", "limit"),
        ("10 --digits 20000", "10000 digits"),
    ],
)
def test_bad_requests_name_their_cause(quadcert, arguments, cause):
    result = quadcert("rule", "bandlimited", *arguments.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr
