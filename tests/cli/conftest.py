"""Fixtures for the command-line tests."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def program():
    """The path of the program under test."""
    return os.path.abspath(os.environ.get("QUADCERT", ROOT / "build" / "quadcert"))


@pytest.fixture(scope="session")
def quadcert(program):
    """Runs the program to its end. Other keywords go to subprocess.run."""

    def run(*arguments, stdin=None, **options):
        if isinstance(stdin, bytes):
            stdin = stdin.decode("utf-8", "surrogateescape")
        defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 300}
        return subprocess.run(
            [program, *map(str, arguments)],
            input=stdin or "",
            encoding="utf-8",
            errors="surrogateescape",
            check=False,
            **{**defaults, **options},
        )

    return run
