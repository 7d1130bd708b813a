"""tidy.py BUILD_DIR FILE...: runs clang-tidy on the .cpp files and the headers that they include.

Most of a run's time goes on system headers, so the files are joined into a few amalgams. As in the
unity build, their file-local names must then differ.
"""

import json
import os
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TIDY = [
    "clang-tidy",
    "--quiet",
    f"--config-file={ROOT / '.clang-tidy'}",
    "--header-filter=(^|/)(src|verify|tests|examples)/",
    "--checks=-bugprone-suspicious-include",  # an amalgam includes .cpp files
]
ENTRY_POINTS = ["main", "LLVMFuzzerTestOneInput"]


def amalgam_of(file: Path) -> str:
    if file.is_relative_to(ROOT / "src/quadcert"):
        return "library"
    if file.is_relative_to(ROOT / "src") or file.is_relative_to(ROOT / "verify"):
        return "program"
    return "unit-tests" if file.stem.endswith("_test") else "tools"


def preprocessor_flags(build: Path) -> list[str]:
    """Those of every target together, so that they also serve files that the build leaves out."""
    entries = json.loads((build / "compile_commands.json").read_text())
    words = (word for entry in entries for word in shlex.split(entry["command"]))
    return list(dict.fromkeys(word for word in words if word.startswith(("-I", "-isystem", "-D"))))


def write_amalgam(path: Path, files: list[Path]) -> Path:
    lines = []
    for number, file in enumerate(files):
        for name in ENTRY_POINTS:
            lines += [f"#undef {name}", f"#define {name} {name}_{number}"]
        lines.append(f'#include "{file}"')
    path.write_text("\n".join(lines) + "\n")
    return path


def passes(build: Path, amalgam: Path) -> bool:
    line = [*TIDY, str(amalgam), "--", "-std=c++20", "-ferror-limit=0", *preprocessor_flags(build)]
    run = subprocess.run(line, cwd=build, capture_output=True, text=True, check=False)
    print(f"{amalgam.name}: {'clean' if run.returncode == 0 else run.stdout + run.stderr}")
    return run.returncode == 0


def main(build: Path, files: list[Path]) -> int:
    groups = defaultdict(list)
    for file in files:
        groups[amalgam_of(file)].append(file)
    # The longest first, so that the cores finish together.
    names = sorted(groups, key=lambda name: -len(groups[name]))
    amalgams = [write_amalgam(build / f"tidy-{name}.cpp", groups[name]) for name in names]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(partial(passes, build), amalgams))) else 1


if __name__ == "__main__":
    sources = [Path(name).resolve() for name in sys.argv[2:] if name.endswith(".cpp")]
    sys.exit(main(Path(sys.argv[1]).resolve(), sources))
