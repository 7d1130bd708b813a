"""Requests that overflow, divide 0 by 0 or lose tiny weights in floating point, against mpmath."""

import json
from fractions import Fraction

import mpmath
import pytest
from mpmath import mpf


def jacobi(a, b):
    """The mass, the monic recurrence (a_k, b_k) and the weight function; likewise below."""

    def step(k):
        s = 2 * k + a + b
        if k == 0:
            return (b - a) / (s + 2), 0
        ratio = 1 if k == 1 else (k + a + b) / (s - 1)
        return (b * b - a * a) / (s * (s + 2)), 4 * k * (k + a) * (k + b) * ratio / (
            s * s * (s + 1)
        )

    return 2 ** (a + b + 1) * mpmath.beta(a + 1, b + 1), step, lambda x: (1 - x) ** a * (1 + x) ** b


def laguerre(a):
    return (
        mpmath.gamma(a + 1),
        lambda k: (2 * k + 1 + a, k * (k + a)),
        lambda x: x**a * mpmath.exp(-x),
    )


def hermite():
    return mpmath.sqrt(mpmath.pi), lambda k: (0, mpf(k) / 2), lambda x: mpmath.exp(-x * x)


def refined_row(mass, coefficients, x):
    """The node near x, by Newton's method, and its weight, by Christoffel and Darboux."""
    for _ in range(3):
        before, value, slope_before, slope = 0, 1, 0, 0
        for a, b in coefficients:
            slope_before, slope = slope, value + (x - a) * slope - b * slope_before
            before, value = value, (x - a) * value - b * before
        x -= value / slope
    return x, mass * mpmath.fprod(b for _, b in coefficients[1:]) / (before * slope)


@pytest.mark.parametrize(
    ("measure", "n", "parameters", "form"),
    [
        (jacobi, 10, "511 512", "plain"),
        (jacobi, 10, "200 200", "plain"),
        (jacobi, 10, "30000 50000", "probability"),
        (jacobi, 10, "-1/2 -1/2", "plain"),
        (jacobi, 10, "-1/3 1/3", "plain"),
        (jacobi, 10, "-1/4 -3/4", "scaled"),
        (jacobi, 10, "-0.9999999 0", "plain"),
        (laguerre, 5, "0", "plain"),
        (laguerre, 200, "1", "plain"),
        (laguerre, 1000, "0", "scaled"),
        (hermite, 10000, "", "log"),
    ],
)
@mpmath.workdps(70)
def test_the_outer_rows_are_correctly_rounded(quadcert, measure, n, parameters, form):
    options = [f"--{k}={v}" for k, v in zip(("alpha", "beta"), parameters.split(), strict=False)]
    request = ["rule", measure.__name__, n, *options, "--weights", form, "--format", "json"]
    doubles = json.loads(quadcert(*request).stdout)
    decimals = json.loads(quadcert(*request, "--digits", 20).stdout)
    exact = map(Fraction, parameters.split())
    mass, step, function = measure(*(mpf(p.numerator) / p.denominator for p in exact))
    coefficients = [step(k) for k in range(n)]
    for row in (-1,) if measure is hermite else (0, -1):
        x, w = refined_row(mass, coefficients, mpf(decimals["nodes"][row]))
        forms = {
            "plain": w,
            "scaled": w / function(x),
            "log": mpmath.log(w),
            "probability": w / mass,
        }
        for key, true in (("nodes", x), ("weights", forms[form])):
            assert float(doubles[key][row]) == float(mpmath.nstr(true, 40))
            assert mpf(decimals[key][row]) == mpf(mpmath.nstr(true, 20))


def test_three_probabilists_weights_are_sixths_of_the_root_of_two_pi(quadcert):
    table = json.loads(quadcert("rule", "hermite-prob", 3, "--format", "json").stdout)
    with mpmath.workdps(40):
        expected = [float(mpmath.sqrt(2 * mpmath.pi) * k / 6) for k in (1, 4, 1)]
    assert [float(text) for text in table["weights"]] == expected
