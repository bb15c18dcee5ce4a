"""What every Python test shares: paths, the command, and the independent readers."""

import json
import os
import shutil
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ.get("SDTF_SOURCE_DIR", Path(__file__).resolve().parents[2]))
BUILD = Path(os.environ.get("SDTF_BUILD_DIR", SOURCE / "build"))
COMMAND = Path(os.environ.get("SDTF_COMMAND", BUILD / "sdtf"))
UNDER_WINE = os.environ.get("SDTF_OS") == "windows"
CORPUS = SOURCE / "corpus"
SAMPLES = SOURCE.parent / "shared" / "samples"
PEERS = SOURCE / "tests" / "peers"

needs_samples = unittest.skipUnless(SAMPLES.is_dir(), "the public samples are not beside the checkout")
needs_peers = unittest.skipUnless(
    shutil.which("node") and (PEERS / "node_modules").is_dir(), "the npm peers are not installed; run ./dev test"
)


def sdtf(*arguments, status=0, **options):
    """Run the command, check its exit status, and return the finished process."""
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    options.setdefault("stdout", subprocess.PIPE)
    options.setdefault("timeout", 120)
    done = subprocess.run([COMMAND, *map(str, arguments)], stderr=subprocess.PIPE, **options)
    assert done.returncode == status, f"{arguments} exited with {done.returncode}: {done.stderr!r}"
    return done


def peer(script, *arguments):
    """Run a script of tests/peers and return the JSON that it prints."""
    done = subprocess.run(["node", PEERS / script, *map(str, arguments)], stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout)


def gs_dump(path):
    """A gs-JSON model as our reader has it, which test_peers.py holds to the gs-json library."""
    return json.loads(subprocess.run([BUILD / "tests/layers/gs/gs-dump", path], capture_output=True, check=True).stdout)


def binary(content, attached=b""):
    """A binary sdTF from its content, given as bytes or as what json.dumps takes."""
    if not isinstance(content, bytes):
        content = json.dumps(content).encode()
    total = 20 + len(content) + len(attached)
    return struct.pack("<4sIIiI", b"sdtf", 1, total, len(content), 0) + content + attached


def split(data):
    """The content and the attached buffer of a binary sdTF, as bytes."""
    total, length = struct.unpack_from("<Ii", data, 8)
    return data[20:20 + length], data[20 + length:total]


class Case(unittest.TestCase):
    """A test with a folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, data):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        return path
