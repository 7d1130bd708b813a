"""count.py TESTLOG [FAILED_STEP...]: prints "N passed, N failed", and exits with 1 on a failure.

Each TAP line and each Boost.Test case is one test. So is a step of CI that failed.
"""

import json
import re
import sys
from collections import Counter
from pathlib import Path

TAP_LINE = re.compile(r"^(ok|not ok)\b(.*)$", re.MULTILINE)
BOOST_LINE = re.compile(r"^ *(\d+) test cases? out of \d+ (passed|failed|skipped)", re.MULTILINE)


def count_cases(result: str, output: str) -> Counter[str]:
    """The cases of one Meson test, by outcome."""
    cases: Counter[str] = Counter()
    for verdict, rest in TAP_LINE.findall(output):
        if re.search(r"# (SKIP|TODO)", rest, re.IGNORECASE):
            cases["skipped"] += 1
        else:
            cases["passed" if verdict == "ok" else "failed"] += 1
    for number, outcome in BOOST_LINE.findall(output):
        cases[outcome] += int(number)

    # Meson has the last word: a crash prints no failing case, and a test may expect one.
    outcome = {"OK": "passed", "EXPECTEDFAIL": "passed", "SKIP": "skipped"}.get(result, "failed")
    if outcome != "failed":
        del cases["failed"]
    cases[outcome] = max(cases[outcome], 1)
    return cases


def main(log: Path, failed_steps: list[str]) -> int:
    total: Counter[str] = Counter()
    for line in log.read_text().splitlines() if log.exists() else []:
        test = json.loads(line)
        total += count_cases(test["result"], f"{test['stdout']}\n{test.get('stderr', '')}")
    already_counted = {"tests"} if total["failed"] else set()
    total["failed"] += len(set(failed_steps) - already_counted)

    if failed_steps:
        print("failed steps:", ", ".join(failed_steps))
    if total["skipped"]:
        print(f"{total['skipped']} skipped")
    print(f"{total['passed']} passed, {total['failed']} failed")
    return 1 if total["failed"] or not total["passed"] else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
