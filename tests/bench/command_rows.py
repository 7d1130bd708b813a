"""The rows about the other families and subcommands."""

import os
from functools import partial
from pathlib import Path

from measure import Missing
from results import Result, count, figure, under_seconds, within

ROOT = Path(__file__).resolve().parents[2]
BOOST_HEADERS = Path("/usr/include/boost")

# arb_integrate.cpp has a callback for each of these.
HAND_WRITTEN_INTEGRANDS = {
    "flat": "exp(-1/x^2)",
    "sinc": "sin(x)/x",
    "kink": "abs(x-0.2)",
    "semicircle": "sqrt(1-x^2)",
    "branch-point": "sqrt(1.01-x)",
    "branch-cut": "sqrt(0.1*i-x)",
    "oscillation": "exp(110*i*x)",
    "peak": "1/(1+10^6*x^2)",
    "pulse": "sech(1000*(x-0.6))^6",
    "hermite": "cos(x^3) --weight hermite",
    "laguerre": "cos(x^2) --weight laguerre",
}
# The id, the seconds allowed, the command, and what a smoke test puts in place of a word.
TIMED_COMMANDS = [
    ("integrate-singular", 2, "integrate cos(x) --weight laguerre --alpha -1/2 --digits 100", {}),
    ("integrate-jacobi", 2, "integrate exp(x) --weight jacobi --alpha -0.9 --digits 100", {}),
    ("integrate-zero", 2, "integrate sin(x) --digits 100", {}),
    ("error", 3, "error legendre,clenshaw-curtis 2:200 exp(-1/x^2)", {"2:200": "2:9"}),
    ("bandlimited-50", 5, "rule bandlimited 50 --digits 30", {"50": "10"}),
    ("bandlimited-200", 120, "rule bandlimited 200 --digits 30", {"200": "12"}),
    ("kronrod", 5, "rule kronrod 1101 --digits 50", {"1101": "21"}),
    ("transplanted", 2, "rule transplanted 10000 --digits 30", {"10000": "100"}),
]


def timed_command(seconds, command, smaller, bench):
    words = [smaller.get(word, word) if bench.smoke else word for word in command.split()]
    return under_seconds(f"`{' '.join(words)}`", bench.ours(*words, threads=None), seconds)


def integral_beside_callback(integrand, bench):
    """Both sides are whole processes on one thread."""
    ours = bench.ours("integrate", *integrand.split(), "--digits", 100)
    callback = bench.best(bench.peer("arb-integrate"), integrand, 100)
    result = within(f"`integrate {integrand} --digits 100`", ours, "Arb callback", callback, 1.5)
    result.target += ", under 2 s"
    result.met = result.met and ours.seconds < 2
    return result


def custom(bench):
    n = bench.size(200)
    moments = bench.scratch / "moments.txt"
    moments.write_text("".join(f"1/{(k + 1) ** 2}\n" for k in range(2 * n)))
    ours = bench.ours("rule", "custom", n, "--moments", moments, "--digits", 30, threads=None)
    return under_seconds(f"`custom`, N = {n}, 30 digits, from the moments of -log x", ours, 5)


def verify(bench):
    return under_seconds("`verify`, two threads", bench.ours("verify", threads=2), 30)


def report(bench):
    ours = bench.ours("verify", "--report", bench.scratch / "report.html", threads=2)
    return under_seconds("`verify --report`, two threads", ours, 120)


def read_back(command, n, name, options, seconds, bench):
    """Times a subcommand that reads a Legendre table."""
    n = bench.size(n, 20)
    table = bench.scratch / name
    bench.ours("rule", "legendre", n, *options, threads=None, output=table, most_runs=1)
    work = f"`{command}` of `{' '.join(['legendre', count(n), *options])}`"
    return under_seconds(work, bench.ours(command, table, threads=None), seconds)


def scan(bench):
    folder = BOOST_HEADERS / "math" / "quadrature" if bench.smoke else BOOST_HEADERS
    if not folder.is_dir():
        raise Missing("Boost's headers")
    size = sum(
        os.path.getsize(Path(top, name)) for top, _, names in os.walk(folder) for name in names
    )
    ours = bench.ours("scan", folder, threads=None)
    rate = size / 1e6 / ours.seconds
    work = f"`scan` of Boost's headers, {figure(size / 1e6)} MB"
    return Result(work, ours, "20 MB/s", rate >= 20, f"{figure(rate)} MB/s")


def run_script(bench):
    # Anywhere else, the script would start a build of its own.
    if bench.smoke or bench.program != (ROOT / "build" / "quadcert").resolve():
        raise Missing("a release build in build/")
    return under_seconds(
        "`./run --version`, up to date", bench.best(ROOT / "run", "--version"), 0.5
    )


def rows():
    """Pairs of an id and a function from a Bench to a Result."""
    for name, integrand in HAND_WRITTEN_INTEGRANDS.items():
        yield f"integrate-{name}", partial(integral_beside_callback, integrand)
    for name, *arguments in TIMED_COMMANDS:
        yield name, partial(timed_command, *arguments)
    yield "custom", custom
    yield "verify-claims", verify
    yield "verify-report", report
    yield "check-small", partial(read_back, "check", 20, "small.csv", [], 0.2)
    yield "check-large", partial(read_back, "check", 10**6, "large.csv", [], 5)
    yield "scan", scan
    yield "recheck", partial(read_back, "recheck", 1000, "rule.json", ["--digits", "50"], 30)
    yield "run-script", run_script
