"""Describes the machine and the build, for the record beside the figures."""

import json
import os
import platform
import re
import subprocess
from pathlib import Path

from .bench import NODE_MODULES


def cores() -> int:
    return len(os.sched_getaffinity(0))


def describe(build: Path) -> dict[str, str]:
    built = json.loads((build / "bench" / "build.json").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return {
        "processor": f"{_processor()}, {cores()} cores",
        "memory": f"{memory / 2**30:.0f} GiB",
        "system": f"{platform.system()} {platform.release().partition('-')[0]}",
        "build": built["build"],
        "peers": ", ".join(_peers(built["peers"])),
    }


def _processor() -> str:
    info: dict[str, str] = dict(re.findall(r"^(.+?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    flags = info.get("flags", "").split()
    notes = [f"family {info['cpu family']}"] if "cpu family" in info else []
    notes += [note for flag, note in (("avx512bw", "AVX-512"), ("hypervisor", "virtual")) if flag in flags]
    name = info.get("model name", platform.machine())
    return f"{name} ({', '.join(notes)})" if notes else name


def _peers(versions: dict[str, str]) -> list[str]:
    manifest = NODE_MODULES / "@shapediver/sdk.sdtf-v1/package.json"
    if manifest.is_file():
        versions["official SDK"] = json.loads(manifest.read_text())["version"]
    for name, command in (("Node.js", "node"), ("jq", "jq")):
        try:
            versions[name] = subprocess.check_output([command, "--version"], text=True).strip().lstrip("vjq-")
        except (OSError, subprocess.CalledProcessError):
            continue
    return [f"{name} {version}" for name, version in versions.items()]
