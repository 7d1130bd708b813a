"""tables.py PROGRAM DIRECTORY: writes the reference tables and their manifest again.

The manifest's commands say which tables there are. To add one, add a row with its file and command.
"""

import csv
import hashlib
import shlex
import subprocess
import sys
from pathlib import Path

MANIFEST = "manifest.csv"


def read_manifest(directory: Path) -> list[dict[str, str]]:
    with (directory / MANIFEST).open(newline="") as stream:
        return list(csv.DictReader(stream))


def regenerate(program: Path, directory: Path) -> None:
    rows = read_manifest(directory)
    for row in rows:
        table = directory / row["file"]
        table.parent.mkdir(exist_ok=True)
        arguments = shlex.split(row["command"])[1:]
        subprocess.run([str(program), *arguments, "-o", row["file"]], cwd=directory, check=True)
        row["sha256"] = hashlib.sha256(table.read_bytes()).hexdigest()
    with (directory / MANIFEST).open("w", newline="") as stream:
        writer = csv.DictWriter(stream, ["file", "command", "sha256"], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    regenerate(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
