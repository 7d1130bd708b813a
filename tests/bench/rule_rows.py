"""The rows about the speed and memory of `quadcert rule`."""

import os
from functools import partial

from measure import Missing, bits
from results import Result, count, faster, figure, under_seconds, within

# Each classical family with its options, and whether symmetry halves its distinct nodes.
CLASSICAL = {
    "legendre": True,
    "hermite": True,
    "hermite-prob": True,
    "laguerre": False,
    "jacobi --alpha 1/4 --beta -1/3": False,
    "gegenbauer --lambda 3/4": True,
    "chebyshev1": True,
    "chebyshev2": True,
    "lobatto": True,
    "radau": False,
}
TUNED = ["hermite", "laguerre", "jacobi", "lobatto", "radau"]
FORMATS = ["npy", "text", "csv", "json", "c", "cpp", "fortran", "python", "julia"]


def title(family, n, digits=None):
    return f"`{family}`, N = {count(n)}, " + (f"{count(digits)} digits" if digits else "binary64")


def beside_arb(family, n, digits, factor, bench):
    n = bench.size(n)
    precision = bits(digits) if digits else 64
    ours, arb = bench.rule(family, n, digits), bench.arb(n, precision)
    return faster(title(family, n, digits), ours, f"Arb's Legendre, {precision} bits", arb, factor)


def beside_pari(bench):
    n, digits = bench.size(1000), 1000
    ours = bench.rule("legendre", n, digits)
    return faster(title("legendre", n, digits), ours, "PARI", bench.pari(n, bits(digits)), 5)


def in_process(digits, bench):
    sizes = [2, 5] if bench.smoke else [2, 3, 5, 10, 20, 50, 100]
    runs = {n: bench.in_process(n, bits(digits)) for n in sizes}
    worst = max(sizes, key=lambda n: runs[n][0].seconds / runs[n][1].seconds)
    work = f"`legendre` in process, {count(digits)} digits; worst of N = 2…{sizes[-1]} is {worst}"
    return within(work, runs[worst][0], "Arb", runs[worst][1], 1.2)


def per_distinct_node(family, n, digits, bench):
    n = bench.size(n)
    ours, legendre = bench.rule(family, n, digits), bench.rule("legendre", n, digits)
    work = title(family, n, digits) + ", per distinct node"
    return within(work, ours, "our Legendre", legendre, 3, share=1 if CLASSICAL[family] else 2)


def beside_scipy(family, n, factor, bench):
    n = bench.size(n)
    scipy = bench.python("scipy.special", f"scipy.special.roots_{family}({n})")
    return faster(title(family, n), bench.rule(family, n), "SciPy", scipy, factor)


def beside_gsl(family, n, bench):
    n = bench.size(n)
    return faster(title(family, n), bench.rule(family, n), "GSL", bench.gsl(family, n))


def beside_mpmath(bench):
    n = bench.size(100, 5)
    call = f"mpmath.mp.dps = 50; mpmath.mp.gauss_quadrature({n}, 'legendre')"
    mpmath = bench.python("mpmath", call)
    return faster(title("legendre", n, 50), bench.rule("legendre", n, 50), "mpmath", mpmath)


def clenshaw_curtis(n, bench):
    n = bench.size(n)
    return under_seconds(title("clenshaw-curtis", n), bench.rule("clenshaw-curtis", n), 5)


def newton_cotes(bench):
    n = bench.size(1000)
    ours = bench.ours("rule", "newton-cotes", n, "--exact")
    return under_seconds(f"`newton-cotes`, N = {count(n)}, exact", ours, 2)


def two_threads(family, n, digits, bench):
    if (os.cpu_count() or 1) < 2:
        raise Missing("a second core")
    n = bench.size(n)
    one, two = (bench.rule(family, n, digits, threads) for threads in (1, 2))
    return faster(title(family, n, digits) + ", two threads", two, "one thread", one, 1.8)


def tenfold(family, n, digits, bench):
    n = bench.size(n)
    large, small = bench.rule(family, n, digits), bench.rule(family, n // 10, digits)
    return within(title(family, n, digits), large, f"N = {count(n // 10)}", small, 12)


def peak_memory(family, formats, bench):
    n = bench.size(10**7)
    options = {"threads": None, "output": os.devnull, "most_runs": 1}
    runs = {form: bench.ours("rule", family, n, "--format", form, **options) for form in formats}
    worst = max(formats, key=lambda form: runs[form].megabytes)
    which = f"{worst} (most memory of any format)" if len(formats) > 1 else worst
    work = f"{title(family, n)}, all cores, {which} to the null device"
    return Result(work, runs[worst], "under 500 MB", runs[worst].megabytes < 500)


def some_rows(bench):
    n = bench.size(10**7)
    part = bench.ours("rule", "legendre", n, "--rows", f"1:{n // 100}", "--format", "npy")
    whole = bench.rule("legendre", n)
    share = part.megabytes / whole.megabytes
    work = title("legendre", n) + ", 1% of the rows"
    ratio = f"{figure(share)}× the memory"
    return Result(work, part, "only its own rows", share < 0.25, ratio, ("all rows", whole))


def rows():
    """Pairs of an id and a function from a Bench to a Result."""
    yield "legendre-double", partial(beside_arb, "legendre", 10**6, None, 100)
    yield "legendre-77", partial(beside_arb, "legendre", 10**5, 77, 10)
    yield "legendre-308", partial(beside_arb, "legendre", 10**4, 308, 10)
    yield "legendre-1000", partial(beside_arb, "legendre", 1000, 1000, 5)
    yield "legendre-1000-pari", beside_pari
    for digits in (16, 100, 1000, 10**4, 10**5):
        yield f"small-{digits}", partial(in_process, digits)
    for family in CLASSICAL:
        name = family.split()[0]
        if name in TUNED:
            yield f"node-{name}-double", partial(per_distinct_node, family, 10**6, None)
            yield f"node-{name}-77", partial(per_distinct_node, family, 10**5, 77)
    for family in CLASSICAL:
        yield f"classical-{family.split()[0]}", partial(beside_arb, family, 10**5, 50, 1)
    yield "scipy-hermite", partial(beside_scipy, "hermite", 10**5, 1)
    for n in (200, 5000):
        yield f"scipy-legendre-{n}", partial(beside_scipy, "legendre", n, None)
        yield f"gsl-legendre-{n}", partial(beside_gsl, "legendre", n)
    yield "gsl-hermite", partial(beside_gsl, "hermite", 5000)
    yield "mpmath-legendre", beside_mpmath
    yield "cc-power", partial(clenshaw_curtis, 2**20 + 1)
    yield "cc-prime", partial(clenshaw_curtis, 1048573 + 1)
    yield "newton-cotes", newton_cotes
    yield "threads-double", partial(two_threads, "legendre", 10**6, None)
    yield "threads-77", partial(two_threads, "legendre", 10**5, 77)
    yield "threads-hermite", partial(two_threads, "hermite", 10**5, 50)
    yield "tenfold-double", partial(tenfold, "legendre", 10**7, None)
    yield "tenfold-77", partial(tenfold, "legendre", 10**5, 77)
    yield "memory-legendre", partial(peak_memory, "legendre", FORMATS)
    yield "memory-laguerre", partial(peak_memory, "laguerre", ["text"])
    yield "memory-rows", some_rows
