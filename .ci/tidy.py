#!/usr/bin/env python3
"""Run clang-tidy on every core: on the named files, or all of ours that a build folder compiles."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def own_commands(build: Path) -> dict[Path, dict[str, str]]:
    """One command a file, though a file may be part of several targets. Generated files are left out."""
    commands = json.loads((build / "compile_commands.json").read_text())
    by_file = {(build / each["file"]).resolve(): each for each in commands}
    return {path: each for path, each in by_file.items() if build not in path.parents}


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    commands = own_commands(build)
    database = build / "tidy-commands"
    database.mkdir(exist_ok=True)
    (database / "compile_commands.json").write_text(json.dumps(list(commands.values())))
    chosen = [Path(name).resolve() for name in sys.argv[2:]] or sorted(commands)

    def check(path: Path) -> bool:
        done = subprocess.run(["clang-tidy", "--quiet", "-p", database, path], capture_output=True, text=True)
        print(done.stdout + done.stderr if done.returncode else "", end="", flush=True)
        return done.returncode == 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit(0 if all(list(pool.map(check, chosen))) else 1)


if __name__ == "__main__":
    main()
