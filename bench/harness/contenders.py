"""The two ways to time a reader: as a whole process, or inside one that stays alive between runs."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from .results import Failure

Argv = Sequence[str | Path]
SAMPLING_SECONDS = 0.002


def private_memory(pid: int) -> int:
    """The resident anonymous bytes of a process, so not its mapped files; 0 once it has ended."""
    try:
        status = Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return 0
    return next((int(line.split()[1]) * 1024 for line in status.splitlines() if line.startswith("RssAnon:")), 0)


def report_of(argv: Argv) -> dict[str, Any]:
    """Run a program, and return the JSON of the last line that it prints."""
    done = subprocess.run(argv, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise _failure(argv, done.returncode, done.stderr)
    return _last_report(argv, done.stdout)


def _failure(argv: Argv, status: int, messages: str) -> Failure:
    return Failure(f"{' '.join(map(str, argv[:6]))} exited with {status}: {messages.strip()[-1000:]}")


def _last_report(argv: Argv, output: str) -> dict[str, Any]:
    try:
        return dict(json.loads(output.splitlines()[-1]))
    except (IndexError, TypeError, ValueError) as error:
        raise Failure(f"{argv[0]} printed no result: {output[-200:]!r}") from error


def _text_of(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")


def _count_lines(stream: IO[bytes]) -> int:
    return sum(piece.count(b"\n") for piece in iter(lambda: stream.read(1 << 20), b""))


@dataclass
class Contender:
    name: str
    argv: Argv
    once: bool = False
    checked: bool = True  # false for a yardstick that does another job, such as the floor
    before: Callable[[], None] = lambda: None
    memory: int = field(default=0, init=False)
    answer: object = field(default=None, init=False)

    def start(self) -> None:
        """Do what is not counted: measure the memory, and warm up."""

    def run(self) -> float:
        """Do the job once, set `answer`, and return the milliseconds."""
        raise NotImplementedError

    def stop(self) -> None:
        """Release what `start` took."""


@dataclass
class Command(Contender):
    """A process for each run. Its output goes to /dev/null, unless it `reports` its time and answer.

    With `count_lines` the answer is the number of lines that it prints in the uncounted run."""

    reports: bool = False
    count_lines: bool = False
    reports_so_far: list[dict[str, Any]] = field(default_factory=list, init=False)  # the uncounted run's too

    @property
    def report(self) -> dict[str, Any]:
        return self.reports_so_far[-1] if self.reports_so_far else {}

    def start(self) -> None:
        if self.count_lines or not self.once:
            self.before()
            self._execute(sample=True, count=self.count_lines)

    def run(self) -> float:
        return self._execute(sample=self.once and not self.count_lines, count=False)

    def _execute(self, sample: bool, count: bool) -> float:
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as messages, ThreadPoolExecutor(1) as pool:
            stdout = subprocess.PIPE if count else output.fileno() if self.reports else subprocess.DEVNULL
            started = time.perf_counter()
            with subprocess.Popen(self.argv, stdin=subprocess.DEVNULL, stdout=stdout, stderr=messages) as process:
                lines = pool.submit(_count_lines, process.stdout) if process.stdout else None
                while sample and process.poll() is None:
                    self.memory = max(self.memory, private_memory(process.pid))
                    time.sleep(SAMPLING_SECONDS)
                if lines:
                    self.answer = lines.result()
            elapsed = (time.perf_counter() - started) * 1e3
            if process.returncode:
                raise _failure(self.argv, process.returncode, _text_of(messages))
            if not self.reports:
                return elapsed
            self.reports_so_far.append(_last_report(self.argv, _text_of(output)))
            self.answer = self.report.get("answer")
            return float(self.report["ms"])


@dataclass
class Stepped(Contender):
    """A program of peers/, which does its job once for each line that it is sent, and times itself."""

    paths: Argv = ()
    native: bool = True
    threaded: bool = False

    def start(self) -> None:
        if self.native:
            self.memory = report_of([*self.argv, "--memory=1", *self.paths])["memory"]
        self._messages = tempfile.TemporaryFile()
        self._process = subprocess.Popen([*self.argv, "--stepped=1", *self.paths], bufsize=0,
                                         stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._messages)
        self.before()
        self.run()
        if not self.threaded:
            # One core for all, since cores can differ in speed. Node.js's other threads stay free.
            os.sched_setaffinity(self._process.pid, {min(os.sched_getaffinity(0))})

    def run(self) -> float:
        process = self._process
        assert process.stdin and process.stdout
        try:
            os.write(process.stdin.fileno(), b"\n")
            line = os.read(process.stdout.fileno(), 4096).decode()
        except BrokenPipeError:
            line = ""
        if not line:
            raise _failure([*self.argv, *self.paths], process.wait(), _text_of(self._messages))
        if not self.native:
            self.memory = max(self.memory, private_memory(process.pid))
        report = _last_report(self.argv, line)
        self.answer = report["answer"]
        return float(report["ms"])

    def stop(self) -> None:
        if hasattr(self, "_process"):
            self._process.communicate()
            self._messages.close()
