"""tidy.py BUILD_DIR FILE...: runs clang-tidy on the .cpp files and the headers that they include.

Most of a run's time goes on system headers, so it lints the unity build's amalgams. A file that
the build leaves out, such as a fuzz target, is linted alone.
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TIDY = [
    "clang-tidy",
    "--quiet",
    f"--config-file={ROOT / '.clang-tidy'}",
    "--checks=-bugprone-suspicious-include",  # an amalgam includes .cpp files
    "--extra-arg=-Wno-error",
]
LONE_FILE_FLAGS = ["--", "-std=c++20", *(f"-I{ROOT / name}" for name in ("src", "verify", "tests"))]


def sources_of(unit: Path, build: Path) -> set[Path]:
    if "-unity" not in unit.name:
        return {unit}
    names = re.findall(r"#include *<(.*)>", unit.read_text())
    return {(build / name).resolve() for name in names}


def plan(build: Path, files: set[Path]) -> list[list[str]]:
    """The arguments of each run, longest first, so that the cores finish together."""
    runs = []
    unseen = set(files)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = (build / entry["file"]).resolve()
        sources = sources_of(unit, build) & unseen
        if sources:
            runs.append((sum(file.stat().st_size for file in sources), [f"-p={build}", str(unit)]))
            unseen -= sources
    runs += [(file.stat().st_size, [str(file), *LONE_FILE_FLAGS]) for file in unseen]
    return [arguments for _, arguments in sorted(runs, reverse=True)]


def passes(arguments: list[str]) -> bool:
    run = subprocess.run(TIDY + arguments, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        print(run.stdout + run.stderr, flush=True)
    return run.returncode == 0


def main(build: Path, names: list[str]) -> int:
    files = {Path(name).resolve() for name in names if name.endswith(".cpp")}
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(passes, plan(build, files)))
    print(f"{len(files)} files in {len(results)} runs, of which {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))
