"""Runs other libraries' rules through `quadcert check`, and reports in TAP.

A library's errors fail no test, since they change with its version. A test fails if `check` does
not recognise the rule, or if its figures differ from those that this script works out in exact
arithmetic from `quadcert rule`. The results follow as a Markdown table in TAP comments.
"""

import argparse
import importlib
import json
import math
import subprocess
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

Rows = list[tuple[float, float]]
JACOBI = {"alpha": "1/2", "beta": "2"}
DEFAULT_TOLERANCE = 4


@dataclass
class Routine:
    name: str
    family: str
    sizes: list[int]
    parameters: dict[str, str] = field(default_factory=dict)
    argument: str = ""  # selects it in the library's driver


@dataclass
class Library:
    name: str
    routines: list[Routine]
    version: str | None = None  # None if it is not installed
    compute: Callable[[Routine, int], Rows] | None = None


def output_of(*command: object) -> str:
    return subprocess.run(
        list(map(str, command)), capture_output=True, text=True, check=True
    ).stdout


def compiled_library(name: str, driver: str | None, routines: list[Routine]) -> Library:
    def compute(routine: Routine, n: int) -> Rows:
        lines = output_of(driver, routine.argument, n).splitlines()
        return [(float(node), float(weight)) for node, weight in map(str.split, lines)]

    return Library(name, routines, output_of(driver).strip() if driver else None, compute)


def python_library(name: str, submodule: str, routines: list[Routine]) -> Library:
    def compute(routine: Routine, n: int) -> Rows:
        module = importlib.import_module(f"{name.lower()}.{submodule}{routine.argument}")
        parameters = [float(Fraction(value)) for value in routine.parameters.values()]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about the overflows that are being surveyed
            nodes, weights = getattr(module, routine.name)(n, *parameters)
        return list(zip(nodes.tolist(), weights.tolist()))

    try:
        return Library(name, routines, importlib.import_module(name.lower()).__version__, compute)
    except ImportError:
        return Library(name, routines)


def libraries(gsl: str | None, boost: str | None) -> list[Library]:
    sizes, laguerre_sizes = [20, 100, 1000], [20, 100, 400]
    gsl_routines = [
        Routine("glfixed", "legendre", sizes, argument="glfixed"),
        Routine("fixed_legendre", "legendre", sizes, argument="legendre"),
        Routine("fixed_jacobi", "jacobi", [20, 100], JACOBI, argument="jacobi"),
        Routine("fixed_hermite", "hermite", sizes, argument="hermite"),
        Routine("fixed_laguerre", "laguerre", laguerre_sizes, argument="laguerre"),
    ]
    boost_routines = [
        Routine("gauss", "legendre", sizes, argument="gauss"),
        Routine("gauss_kronrod", "kronrod", [61, 101], argument="gauss_kronrod"),
    ]
    scipy_routines = [
        Routine("roots_legendre", "legendre", sizes),
        Routine("roots_jacobi", "jacobi", [20, 100], JACOBI),
        Routine("roots_hermite", "hermite", sizes),
        Routine("roots_laguerre", "laguerre", laguerre_sizes),
    ]
    numpy_routines = [
        Routine("leggauss", "legendre", sizes, argument=".legendre"),
        Routine("hermgauss", "hermite", [20, 100, 400], argument=".hermite"),
        Routine("laggauss", "laguerre", [20, 100, 200], argument=".laguerre"),
    ]
    return [
        compiled_library("GSL", gsl, gsl_routines),
        compiled_library("Boost.Math", boost, boost_routines),
        python_library("SciPy", "special", scipy_routines),
        python_library("NumPy", "polynomial", numpy_routines),
    ]


def check(program: str, rows: Rows) -> dict:
    table = "".join(f"{node!r} {weight!r}\n" for node, weight in rows)
    command = [program, "check", "-", "--type", "binary64", "--format", "json"]
    run = subprocess.run(command, input=table, capture_output=True, text=True, check=False)
    if run.returncode > 1:
        raise ValueError(f"check exits with {run.returncode}: {run.stderr.strip()}")
    [rule] = json.loads(run.stdout)["rules"]
    return rule


def worst_ulp(values: list[float], references: list[str]) -> float:
    """Over the finite values whose true value is not zero, since zero has no ulp of its own."""
    return max(
        (
            float(abs(Fraction(value) - exact) / Fraction(math.ulp(float(exact))))
            for value, exact in zip(values, map(Fraction, references))
            if math.isfinite(value) and exact != 0
        ),
        default=0,
    )


def confirm(program: str, routine: Routine, n: int, rows: Rows, rule: dict) -> None:
    """Raises ValueError unless the report is right about the rows."""
    if (rule["family"], rule["n"]) != (routine.family, n):
        raise ValueError(f"taken for {rule['family']} {rule['n']}")
    options = [f"--{name}={value}" for name, value in routine.parameters.items()]
    command = [program, "rule", routine.family, n, *options, "--digits", 25, "--format", "json"]
    certified = json.loads(output_of(*command))
    passes = all(math.isfinite(value) for row in rows for value in row)
    for key, values in zip(("nodes", "weights"), zip(*rows)):
        worst = worst_ulp(list(values), certified[key][-len(rows) :])
        if not math.isclose(rule[key]["max_ulp"] or 0, worst, rel_tol=0.01, abs_tol=0.01):
            raise ValueError(f"the {key} are {worst:.4g} ulp off, not {rule[key]['max_ulp']}")
        passes = passes and worst <= DEFAULT_TOLERANCE
    if rule["verdict"] != ("pass" if passes else "fail"):
        raise ValueError(f"the verdict is {rule['verdict']}")


def cell(rule: dict, key: str, values: tuple[float, ...]) -> str:
    lost = sum(not math.isfinite(value) for value in values)
    if lost == len(values):
        return "none is finite"
    worst = rule[key]["max_ulp"]
    text = f"{worst:.1f}" if worst < 100 else f"{worst:.0f}" if worst < 1e4 else f"{worst:.1e}"
    text = text.replace("e+0", "e").replace("e+", "e")
    return f"{text}; {lost} not finite" if lost else text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", required=True, help="quadcert")
    parser.add_argument("--gsl", help="the built gsl_table.cpp")
    parser.add_argument("--boost", help="the built boost_table.cpp")
    arguments = parser.parse_args()

    cases = [
        (library, routine, n)
        for library in libraries(arguments.gsl, arguments.boost)
        for routine in library.routines
        for n in routine.sizes
    ]
    print(f"1..{len(cases)}")
    table = [["library", "routine", "N", "nodes, ulp", "weights, ulp", "verdict"], ["---"] * 6]
    for number, (library, routine, n) in enumerate(cases, 1):
        name = f"{number} {library.name} {routine.name} {n}"
        if library.version is None or library.compute is None:
            print(f"ok {name} # SKIP {library.name} is not installed")
            continue
        try:
            rows = library.compute(routine, n)
            rule = check(arguments.program, rows)
            confirm(arguments.program, routine, n, rows, rule)
        except (ValueError, subprocess.CalledProcessError) as error:
            print(f"not ok {name}\n# {error}", flush=True)
            continue
        print(f"ok {name}", flush=True)
        cells = [cell(rule, key, values) for key, values in zip(("nodes", "weights"), zip(*rows))]
        title = f"{library.name} {library.version}"
        table.append([title, f"`{routine.name}`", str(n), *cells, rule["verdict"]])
    for row in table:
        print(f"# | {' | '.join(row)} |")


if __name__ == "__main__":
    main()
