"""`quadcert rule bandlimited`, against prolate functions from a dense eigensolver."""

import json

import numpy as np
import pytest
from numpy.polynomial.legendre import legval


def rule(quadcert, *arguments):
    result = quadcert("rule", "bandlimited", *arguments, "--format", "json")
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def prolate_series(c, size):
    """Legendre coefficients in columns, with c²x² formed by squaring the matrix of x."""
    k = np.arange(size)
    x = np.diag(k[1:] / np.sqrt(4 * k[1:] ** 2 - 1), 1)
    x += x.T
    _, vectors = np.linalg.eigh(np.diag(k * (k + 1)) + c * c * x @ x)
    return vectors * np.sqrt(k + 0.5)[:, None]


@pytest.mark.parametrize(("n", "c"), [(1, 1), (2, 28), (4, 6.5), (7, 15), (25, 78), (40, 90)])
def test_it_is_exact_on_2n_prolate_functions_and_not_on_the_next(quadcert, n, c):
    table = rule(quadcert, n, "--bandwidth", c)
    nodes, weights = (np.array(table[key], dtype=float) for key in ["nodes", "weights"])
    series = prolate_series(c, 4 * n + 60)
    errors = abs(legval(nodes, series) @ weights - 2 * series[0])
    assert max(errors[: 2 * n]) < 1e-12
    assert errors[2 * n] > 0.1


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
