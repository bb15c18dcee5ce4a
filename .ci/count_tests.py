#!/usr/bin/env python3
"""Count the single tests behind Meson's log, in which a whole suite is one result, and name Node's failures."""

import json
import re
import sys
from collections import Counter
from pathlib import Path

ERROR_SHOWN = 500


def number(pattern: str, text: str) -> int:
    return sum(int(found) for found in re.findall(pattern, text, re.MULTILINE))


def count(result: str, output: str) -> Counter[str]:
    """Understands Criterion, unittest and Node's runner; anything else is one test."""
    skipped = number(r"^(?:OK|FAILED) \(.*skipped=(\d+)", output) + number(r"^# skipped (\d+)", output)
    skipped += len(re.findall(r"^\[SKIP\]", output, re.MULTILINE))
    failed = number(r"Failing: (\d+)", output) + number(r"^# fail (\d+)", output)
    failed += number(r"^FAILED \(.*?failures=(\d+)", output) + number(r"^FAILED \(.*?errors=(\d+)", output)
    passed = number(r"Passing: (\d+)", output) + number(r"^# pass (\d+)", output)
    if ran := number(r"^Ran (\d+) tests? in", output):
        passed = max(0, ran - failed - skipped)
    if result not in ("OK", "SKIP"):
        failed = max(failed, 1)
    elif passed + skipped == 0:
        passed, skipped = (1, 0) if result == "OK" else (0, 1)
    return Counter(passed=passed, failed=failed, skipped=skipped)


def node_failures(output: str) -> list[str]:
    """Node reports each where it happens, and Meson shows only the end of a long output."""
    blocks = re.findall(r"^( *)not ok \d+ - (.*)\n((?:\1  .*\n)*)", output, re.MULTILINE)
    found = []
    for _, name, block in blocks:
        if "subtestsFailed" not in block:
            error = " ".join(block.partition("error:")[2].partition("code:")[0].split())
            place = re.findall(r"/tests/(\S+:\d+):\d+", block)
            found.append(f"FAILED: {name} ({', '.join(dict.fromkeys(place))}): {error[:ERROR_SHOWN]}")
    return found


def main() -> None:
    total: Counter[str] = Counter()
    for line in Path(sys.argv[1]).read_text().splitlines():
        suite = json.loads(line)
        output = f"{suite.get('stdout', '')}\n{suite.get('stderr', '')}"
        total += count(suite["result"], output)
        for failure in node_failures(output):
            print(failure)
    print(f"{total['passed']} passed, {total['failed']} failed, {total['skipped']} skipped")


if __name__ == "__main__":
    main()
