"""Wrong calls, help, the man page and completion."""

import re
import shutil
import subprocess
import unittest

from reader import make, message
from support import BUILD, SOURCE, Case, sdtf

MANUALS = BUILD / "src" / "programs/cli"
OWN = ["info", "tree", "items", "get", "cat", "json", "totals", "stats", "diff", "validate", "extract"]


def commands():
    return re.findall(r"^  (\w+)  ", sdtf("--help").stdout.decode(), re.M)


def flags(command):
    return re.findall(r"^  (--[\w-]+)", sdtf(command, "--help").stdout.decode(), re.M)


def needs(program):
    return unittest.skipUnless(shutil.which(program), f"{program} is not installed")


class Usage(Case):
    def test_a_wrong_call_exits_with_2_and_says_what_is_wrong(self):
        for call, words in [
            (["itmes", "f"], "the nearest is 'items'"),
            (["frobnicate"], "not a command"),
            ([__file__], "a command comes first"),
            (["info"], "FILE is missing"),
            (["extract", "f"], "DIR is missing"),
            (["validate"], "FILE is missing"),
            (["info", "a", "b"], "'b' is one argument too many"),
            (["info", "f", "--jsno"], "the nearest is --json"),
            (["info", "f", "--csv"], "there is no --csv"),
            (["info", "f", "--max-findings", 1], "there is no --max-findings"),
            (["info", "f", "--json=yes"], "takes no value"),
            (["get", "f"], "--item N"),
            (["get", "f", "--item"], "needs a value"),
            (["get", "f", "--item", "-1"], "whole number"),
            (["get", "f", "--item", "1x"], "whole number"),
            (["get", "f", "--item", 2**32], "at most"),
            (["get", "f", "--item", 2**64], "whole number"),
            (["get", "f", "--item", 1, "--item", 2], "given twice"),
            (["items", "f", "--limit", 0], "at least 1"),
            (["items", "f", "--max-memory", f"{2**40}G"], "whole number"),
            (["cat", "f"], "either --view N or --item N"),
            (["cat", "f", "--view", 0, "--item", 0], "either --view N or --item N"),
            (["json", "f", "--raw", "--pretty"], "not both"),
            (["diff", "a"], "B is missing"),
            (["diff", "-", "-"], "only one of A and B"),
            *((["diff", "a", "b", "--tolerance", text], "a number of 0 or more") for text in ("", "-1", "1mm", "nan")),
        ]:
            self.assertIn(words, message(*call, status=2))

    def test_no_command_shows_the_help_on_standard_error(self):
        done = sdtf(status=2)
        self.assertEqual((done.stdout, done.stderr), (b"", sdtf("--help").stdout))

    def test_flags_stand_anywhere_until_two_dashes(self):
        self.write("--help", make())
        self.assertEqual(sdtf("get", "--item=0", "--", "--help", cwd=self.folder).stdout, b'{"item":0,"value":1}\n')

    def test_the_version_is_the_projects(self):
        version = re.search(r"\bversion: '(.*?)'", (SOURCE / "meson.build").read_text())[1]
        self.assertEqual(sdtf("--version").stdout.decode(), f"sdtf {version}\n")

    def test_every_command_has_help_with_examples(self):
        self.assertLessEqual(set(OWN), set(commands()))
        for command in commands():
            text = sdtf(command, "--help").stdout
            self.assertRegex(text.decode(), rf"Examples:\n  sdtf {command} ")
            self.assertEqual(sdtf("help", command).stdout, text)

    def test_the_docs_name_every_flag(self):
        docs = (SOURCE / "docs" / "command.md").read_text()
        self.assertEqual([flag for command in OWN for flag in flags(command) if f"`{flag}" not in docs], [])


@unittest.skipUnless((MANUALS / "sdtf.1").exists(), "the manuals are not built")
class Manuals(unittest.TestCase):
    @needs("groff")
    def test_the_man_page_formats_cleanly_and_has_every_flag(self):
        done = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", MANUALS / "sdtf.1"], capture_output=True)
        self.assertEqual(done.stderr, b"")
        for command in commands():
            for word in [f"sdtf {command} "] + flags(command):
                self.assertIn(word, done.stdout.decode())

    @needs("bash")
    def test_bash_completes_commands_and_their_flags(self):
        def complete(*words):
            script = '. "$0"; COMP_WORDS=(sdtf "$@"); COMP_CWORD=$#; _sdtf; echo "${COMPREPLY[@]}"'
            return subprocess.check_output(["bash", "-c", script, MANUALS / "sdtf.bash", *words], text=True).split()

        self.assertEqual(complete("i"), ["info", "items", "index"])
        self.assertEqual(complete("items", "f", "--"), ["--help"] + flags("items"))
        self.assertEqual(complete("items", "--where", "--"), [])

    @needs("zsh")
    def test_zsh_is_offered_a_commands_flags(self):
        script = '_arguments() { print -rl -- "$@" }; words=(sdtf items -); CURRENT=3; . "$0"'
        offered = subprocess.check_output(["zsh", "-fc", script, MANUALS / "_sdtf"], text=True)
        self.assertEqual(re.findall(r"^\*?(--[\w-]+)", offered, re.M), ["--help"] + flags("items"))

    @needs("fish")
    def test_fish_completes_a_commands_flags(self):
        script = 'function sdtf; end; source $argv[1]; complete -C "sdtf items --"'
        offered = subprocess.check_output(["fish", "--no-config", "-c", script, MANUALS / "sdtf.fish"], text=True)
        self.assertCountEqual(re.findall(r"^--[\w-]+", offered, re.M), ["--help"] + flags("items"))


if __name__ == "__main__":
    unittest.main()
