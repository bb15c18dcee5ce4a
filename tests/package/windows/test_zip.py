"""The libraries and headers in the zip, as a programmer would use them."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from support import BUILD, SOURCE, Case, split

sys.path.append(str(Path(__file__).parents[1]))
from using import HEADERS, LIBRARIES, MAJOR, run  # noqa: E402

HERE = Path(__file__).parent
ZIP = Path(os.environ["SDTF_WINDOWS_DIR"])
MINGW = "x86_64-w64-mingw32"
CL = ["clang", "--driver-mode=cl", "--target=x86_64-pc-windows-msvc", "/W4", "/WX", f"/I{ZIP}/include",
      "/clang:-ffreestanding"]
OF_WINDOWS = re.compile(r"(api-ms-win-crt-.*|kernel32|advapi32|bcrypt|crypt32|ws2_32)\.dll")


def imports(name):
    return [each.lower() for each in re.findall(r"DLL Name: (\S+)", run(f"{MINGW}-objdump", "-p", ZIP / "bin" / name))]


class Zip(Case):
    def wine(self, program, **variables):
        return subprocess.run(["wine", program], cwd=self.folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              env=os.environ | {"WINEPATH": f"Z:{ZIP}/bin"} | variables, text=True, timeout=300)

    def test_nothing_is_needed_but_windows(self):
        core, http = f"libsdtf-{MAJOR}.dll", f"libsdtf-http-{MAJOR}.dll"
        for name, needs in {"sdtf.exe": [], core: [], http: [core]}.items():
            self.assertIn("kernel32.dll", imports(name))
            self.assertEqual([each for each in imports(name) if not OF_WINDOWS.fullmatch(each)], needs)

    def test_each_library_offers_just_what_its_headers_declare(self):
        for library, headers in LIBRARIES.items():
            declared = {name for each in headers for name in re.findall(r"\nSDTF_API [^;(]*?(\w+)\(", HEADERS[each])}
            offered = re.findall(r" T __imp_(\w+)", run("llvm-nm", ZIP / "lib" / f"{library[3:]}.lib"))
            self.assertCountEqual(offered, declared)

    def test_the_headers_suit_msvc_and_its_macros(self):
        source = self.write("all.c", "".join(f"#include <{name}>\n" for name in HEADERS).encode())
        for language in (["/TC", "/std:c11"], ["/TP", "/std:c++14", "/permissive-"]):
            run(*CL, *language, "/Zs", "-Wpedantic", "--", source)
        for compiler in ([f"{MINGW}-gcc-win32"], [f"{MINGW}-g++-win32", "-xc++"]):
            run(*compiler, "-fsyntax-only", "-Wall", "-Werror", "-include", "windows.h", f"-I{ZIP}/include", source)

    def test_a_program_for_msvc_links_and_shares_descriptors(self):
        self.write("ucrt.def", b"LIBRARY ucrtbase.dll\nEXPORTS\n_open\n_exit\nmemcpy\nmemset\n")
        run("llvm-dlltool", "-m", "i386:x86-64", "-d", "ucrt.def", "-l", "ucrt.lib", cwd=self.folder)
        run(*CL, "/c", "/GS-", "/Zl", "--", HERE / "msvc.c", cwd=self.folder)
        run("lld-link", "/entry:start", "/subsystem:console", "msvc.obj", "ucrt.lib", *(ZIP / "lib").iterdir(),
            cwd=self.folder)
        self.assertEqual(self.wine("msvc.exe").returncode, 85)
        content, _ = split((self.folder / "answer.sdtf").read_bytes())
        self.assertEqual(json.loads(content)["items"][0]["value"], 42.5)

    def test_the_vector_kernels_agree_with_the_plain_path(self):
        built, tests = BUILD / "windows", SOURCE / "tests"
        command = json.loads((built / "build/compile_commands.json").read_text())[0]["command"]
        compiler = shlex.split(command.partition(" -I")[0])
        suite = tests / "reader/asset/agreement.c"
        helpers = [tests / "reader/asset/generator.c", tests / "reader/asset/transcript.c", tests / "support/support.c"]
        folders = [tests / "package/cross", tests, tests / "support", SOURCE / "include", SOURCE / "src"]
        run(*compiler, "-D_GNU_SOURCE", "-include", HERE / "lacking.h", *(f"-I{each}" for each in folders), suite,
            HERE / "kernels.c", *helpers, built / "build/src/libsdtf.a", built / "libraries/lib/libdeflate.a",
            "-o", self.folder / "agree.exe")
        names = re.findall(r"^Test\(\w+, (\w+)", suite.read_text(), re.MULTILINE)
        flags = Path("/proc/cpuinfo").read_text().split()
        kernels = ["portable", *(name for name, flag in [("avx2", "avx2"), ("avx512", "avx512bw")] if flag in flags)]
        self.assertCountEqual(self.wine("agree.exe", SDTF_TESTS=" ".join(names)).stdout.split(), names + kernels)
