"""The wheel that `./dev python` has left in the working folder, pip with a git URL, the types, and the manual."""

import re
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

from support import CORPUS, SOURCE, Case

WHEEL, = Path.cwd().glob("sdtf-*.whl")


class Installing(Case):
    def run_here(self, *argv, status=0, **options):
        done = subprocess.run(argv, **{"cwd": self.folder, **options}, capture_output=True, text=True, timeout=600)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout

    def test_the_wheel_has_the_stable_abi_its_types_and_licences_and_nothing_else(self):
        self.assertIn("-abi3-", WHEEL.name)
        with zipfile.ZipFile(WHEEL) as wheel:
            names = {name for name in wheel.namelist() if ".dist-info/" not in name}
            metadata = wheel.read(next(name for name in wheel.namelist() if name.endswith("/METADATA"))).decode()
        sources = {path.name for path in (SOURCE / "src/bindings/python/sdtf").glob("*py*") if path.is_file()}
        self.assertEqual(names, {f"sdtf/{name}" for name in (*sources, "_native.abi3.so", "LICENSE", "LICENSE.jsmn")})
        self.assertEqual([line for line in re.findall("^Requires-Dist.*", metadata, re.M) if "extra" not in line], [])

    def test_pip_installs_from_a_git_url_and_no_other_package_is_needed(self):
        clone = self.folder / "clone"
        for name in self.run_here("git", "ls-files", "-coz", "--exclude-standard", cwd=SOURCE).split("\0"):
            if (SOURCE / name).is_file():
                (clone / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(SOURCE / name, clone / name)
        for call in ("init", "add .", "-c user.name=test -c user.email=test@localhost commit -m test"):
            self.run_here("git", *call.split(), cwd=clone)
        venv.create(self.folder / "bare", symlinks=True)
        self.run_here(sys.executable, "-m", "pip", "install", "--no-build-isolation", "--prefix", "bare",
                      "--ignore-installed", f"git+{clone.as_uri()}")
        shutil.rmtree(clone)
        printed = self.run_here("bare/bin/python", "-I", "-c", f"""if True:
            import sdtf
            table = sdtf.open({str(CORPUS / "tower.sdtf")!r}).table()
            try:
                table.to_pandas()
            except ImportError as error:
                print(len(table), error)""")
        self.assertEqual(printed, "203 to_pandas needs pandas: No module named 'pandas'\n")

    def test_a_type_checker_sees_the_types(self):
        self.write("use.py", b'import sdtf\nname: int = sdtf.open("a").chunks[0].branches[0].path\n')
        self.assertRegex(self.run_here(sys.executable, "-m", "mypy", "--strict", "use.py", status=1),
                         r'^use.py:2: .*"tuple\[int, \.\.\.\] \| None".*\nFound 1 error')
        self.run_here(sys.executable, "-m", "mypy.stubtest", "--allowlist", self.write(
            "aliases", rb"sdtf\._native\.(\w+Record|Filter|Column)"), "sdtf._native")

    def test_the_examples_of_the_manual_print_what_it_says(self):
        shutil.copytree(CORPUS, self.folder / "corpus")
        pages = "".join(page.read_text() for page in (SOURCE / "README.md", *(SOURCE / "docs").glob("*.md")))
        examples = re.findall(r"^```python\n(.*?)^```$", pages, re.M | re.S)
        self.assertTrue(examples)
        for code in examples:
            wanted = re.findall(r"^print\(.*?  # (.*)$", code, re.M)
            self.assertEqual(self.run_here(sys.executable, "-c", code).splitlines(), wanted)
