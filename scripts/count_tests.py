"""Sums up Meson's testlog.json in one line, counting each test of Check and of pytest."""

import json
import re
import sys
from collections import Counter
from pathlib import Path

CHECK_SUMMARY = re.compile(r"^\d+%: Checks: (\d+), Failures: (\d+), Errors: (\d+)\b", re.MULTILINE)
SKIPPED_TEST = re.compile(r"^Skipped test (.*\S)", re.MULTILINE)
PYTEST_SUMMARY = re.compile(r"^(\d+ \w+(, )?)+ in [\d.]+s", re.MULTILINE)


def count(result: str, output: str) -> Counter[str]:
    """The outcomes within one test program."""
    if result == "SKIP":
        return Counter(skipped=1)
    succeeded = result in ("OK", "EXPECTEDFAIL")
    if summary := PYTEST_SUMMARY.search(output):
        said = Counter({word: int(n) for n, word in re.findall(r"(\d+) (\w+)", summary[0])})
        failed = 0 if succeeded else max(1, said["failed"])
        return Counter(passed=said["passed"], skipped=said["skipped"], failed=failed)
    summary = CHECK_SUMMARY.search(output)
    if not summary:
        return Counter(passed=1) if succeeded else Counter(failed=1)
    checks, failures, errors = map(int, summary.groups())
    # A program can still fail after its tests have passed, as by a leak.
    failed = 0 if succeeded else max(1, failures + errors)
    return Counter(passed=checks - failures - errors, failed=failed)


def main(log: Path) -> int:
    total: Counter[str] = Counter()
    for line in log.read_text(encoding="utf-8").splitlines() if log.exists() else []:
        program = json.loads(line)
        total += count(program["result"], program.get("stdout", ""))
        if program["result"] == "SKIP":
            print(f"Skipped {program['name']}: {program.get('stdout', '').strip()}")
        for test in SKIPPED_TEST.findall(program.get("stdout", "")):
            total["skipped"] += 1
            print(f"Skipped in {program['name']}, {test}")
    skipped = f", {total['skipped']} skipped" if total["skipped"] else ""
    print(f"{total['passed']} passed, {total['failed']} failed{skipped}")
    return 0 if total["passed"] and not total["failed"] else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
