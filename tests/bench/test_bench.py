"""The benchmark's generator and harness, at a tiny scale. No test looks at a time."""

import filecmp
import json
import math
import shutil
import subprocess
import sys
import unittest
from xml.etree import ElementTree

import support

BENCH = support.SOURCE / "bench"
ORIGINAL = support.SAMPLES.parent / "tools" / "make-workloads"
SCALE = "0.001"
PLAIN = ["numbers", "building", "geometry", "blobs"]

sys.path.insert(0, str(BENCH))

from workloads.catalogue import RECIPES  # noqa: E402 (needs the path above)

needs_readers = unittest.skipUnless((support.BUILD / "bench" / "simdjson").is_file(), "built without -Dbench=true")


def bench(*arguments, status=0):
    done = subprocess.run([sys.executable, BENCH / "run", *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == status, f"{arguments} exited with {done.returncode}: {done.stderr}"
    return done


def numbers_in(value):
    if isinstance(value, (list, dict)):
        return [n for each in (value.values() if isinstance(value, dict) else value) for n in numbers_in(each)]
    return [value] if type(value) in (int, float) else []


class Workloads(support.Case):
    def make(self, names, program=BENCH / "make-workloads", folder="made"):
        subprocess.run([sys.executable, program, self.folder / folder, "--scale", SCALE, *names],
                       check=True, stdout=subprocess.DEVNULL)

    def content(self, name):
        return support.split((self.folder / "made" / f"{name}.sdtf").read_bytes())[0]

    def test_facts_are_what_an_independent_reader_finds(self):
        self.make(RECIPES)
        for name in RECIPES:
            with self.subTest(name):
                root = json.loads(self.content(name))
                found = {array: len(root[array]) for array in ("items", "nodes", "bufferViews")}
                found["content_bytes"] = len(self.content(name))
                if name.startswith("building"):
                    sets = [root["attributes"][item["attributes"]] for item in root["items"]]
                    found["sum_of_area"] = math.fsum(each["Area"]["value"] for each in sets if "Area" in each)
                elif name != "blobs":
                    found["sum_of_values"] = math.fsum(numbers_in([item.get("value") for item in root["items"]]))
                facts = json.loads((self.folder / "made" / f"{name}.json").read_text())
                self.assertEqual(facts.keys(), found.keys())
                for key, value in found.items():
                    self.assertAlmostEqual(facts[key], value, 6)

    def test_a_twin_in_another_layout_has_other_bytes_and_equal_records(self):
        twins = ["building-reversed", "building-indented"]
        self.make(["building", *twins])
        for twin in twins:
            self.assertNotEqual(self.content(twin), self.content("building"))
            self.assertEqual(json.loads(self.content(twin)), json.loads(self.content("building")))

    @unittest.skipUnless(ORIGINAL.is_file(), "the original generator is not beside the checkout")
    def test_the_four_workloads_equal_those_of_the_original_generator(self):
        self.make(PLAIN)
        self.make(PLAIN, ORIGINAL, "original")
        names = [name + suffix for name in PLAIN for suffix in (".sdtf", ".json")]
        equal, _, _ = filecmp.cmpfiles(self.folder / "made", self.folder / "original", names, shallow=False)
        self.assertEqual(equal, names)


class Reports(support.Case):
    def saved(self, name, workload, samples, ratio, failure=None):
        target = {"what": "the speed of a peer", "value": ratio, "unit": "x", "bound": 2, "at_least": True}
        measurement = {"job": "sum", "workload": workload, "reader": "libsdtf", "samples": samples, "targets": [target]}
        suite = {"name": "read", "title": "Reading", "scale": 1, "machine": {"processor": "abacus"},
                 "measurements": [measurement], "failure": failure}
        return self.write(name, json.dumps({"suites": [suite]}).encode())

    def manual(self):
        return shutil.copy(support.SOURCE / "docs" / "performance.md", self.folder)

    def test_a_row_has_the_median_its_spread_and_the_verdict(self):
        output = bench("--report", self.saved("a.json", "numbers", [9, 10, 11, 8, 500], 1.99)).stdout
        self.assertRegex(output, r"10\.0 ms +±10% .*1\.99x the speed of a peer +>= 2 MISSED")
        self.assertIn("0 of 1 targets are met", output)

    def test_merging_keeps_other_workloads_and_the_later_of_two_runs(self):
        output = bench("--report", self.saved("a.json", "numbers", [111], 1), self.saved("b.json", "blobs", [222], 3),
                       self.saved("c.json", "numbers", [333], 2)).stdout
        self.assertEqual([f"{ms} ms" in output for ms in (111, 222, 333)], [False, True, True])
        self.assertIn("2 of 2 targets are met", output)

    def test_the_manual_gets_ratios_losses_and_a_chart_and_keeps_its_prose(self):
        def suite(name, job, unit, *rows):
            measurements = [{"job": job, "workload": workload, "reader": reader, "samples": [sample], "unit": unit,
                             "targets": []} for workload, reader, sample in rows]
            return {"name": name, "title": name, "scale": 1, "machine": {"processor": "abacus"},
                    "measurements": measurements}

        manual = self.manual()
        for ms in (111, 222):
            read = suite("read", "sum", "ms", ("numbers", "libsdtf", ms), ("numbers", "simdjson", 444),
                         ("geometry", "libsdtf", 8), ("geometry", "simdjson", 2), ("<b>|", "libsdtf", 1))
            serve = suite("serve", "serve views", "MB/s", ("blobs", "sdtf serve", 300), ("blobs", "nginx", 200))
            done = bench("--report", self.write("a.json", json.dumps({"suites": [read, serve]}).encode()),
                         "--docs", manual)
        text = (self.folder / "performance.md").read_text()
        self.assertIn("| sum | simdjson | 222 ms, 2.00x |  | 8.00 ms, **0.250x** |", text)
        self.assertIn("| serve views | blobs | nginx | 300 MB/s, 1.50x |", text)
        self.assertIn("## Method", text)
        self.assertEqual(text.count("abacus"), 1)
        self.assertNotIn("111 ms", text)
        self.assertIn("no row for validate", done.stderr)
        labels = list(ElementTree.parse(self.folder / "performance.svg").getroot().itertext())
        self.assertIn("sum: <b>|", labels)
        self.assertIn("222 ms", labels)

    def test_figures_of_a_failed_suite_are_not_published(self):
        done = bench("--report", self.saved("a.json", "numbers", [1], 3, "wrong sum"), "--docs", self.manual(),
                     status=1)
        self.assertIn("cannot be published", done.stderr)
        self.assertFalse((self.folder / "performance.svg").exists())

    def test_a_foreign_report_and_an_unknown_suite_are_named(self):
        self.assertIn("a.json: not a file that", bench("--report", self.write("a.json", b"[]"), status=1).stderr)
        self.assertIn("there is no suite 'nope'; choose from read", bench("--suite", "nope", status=2).stderr)


@needs_readers
class Runs(support.Case):
    def run_bench(self, *arguments, status=0):
        return bench("--scale", SCALE, "--runs", 1, "--workloads", self.folder, "--json", self.folder / "out.json",
                     *arguments, status=status)

    def measurements(self):
        suites = json.loads((self.folder / "out.json").read_text())["suites"]
        return [each for suite in suites for each in suite["measurements"]]

    def test_the_default_suite_runs_every_native_reader_on_the_four_workloads(self):
        self.run_bench()
        for workload in PLAIN:
            readers = {each["reader"] for each in self.measurements() if each["workload"] == workload}
            self.assertLessEqual({"libsdtf", "floor", "simdjson", "simdjson, new parser", "jsmn, whole content"},
                                 readers)
        self.assertTrue(all(each["memory"] > 0 for each in self.measurements()))

    def test_the_readers_agree_in_the_other_suites(self):
        self.run_bench("--suite", "access,inflate,validate,kernels,twins,growth",
                       "--workload", "building,numbers-branch,building-x10")
        self.assertEqual({each["job"] for each in self.measurements()},
                         {"random", "shared-random", "shared-sum", "inflate", "validate", "middle", "sum", "walk",
                          "lead"})

    def test_the_costs_of_parts_are_measured(self):
        self.run_bench("--suite", "command,gs", "--job", "branch,type,look")
        self.assertEqual({each["job"] for each in self.measurements()}, {"branch", "type", "look"})

    @support.needs_peers
    def test_the_gs_json_library_builds_a_file_of_the_same_size(self):
        self.run_bench("--suite", "gs_write")
        sizes = [each["answer"] for each in self.measurements() if each["job"] == "build"]
        self.assertEqual((len(sizes), sizes[0], sizes[2]), (4, sizes[1], sizes[3]))

    def test_diff_prints_a_line_for_each_edit_of_a_branch(self):
        self.run_bench("--suite", "diff")
        lines = {each["job"]: each["answer"] for each in self.measurements() if each["reader"] == "sdtf diff"}
        self.assertGreater(lines.pop("diff, shuffled"), 900)
        self.assertEqual(lines, {"diff": 0, "diff, key": 0, "diff, thinned": 109, "diff, tolerance": 109,
                                 "diff, equal values": 10, "diff, all changed": 1000})

    @support.needs_peers
    def test_rhino3dm_finds_the_same_triangles_in_the_facade(self):
        self.run_bench("--suite", "geometry", "--job", "triangles", "--job", "singles")
        self.assertEqual({each["answer"] for each in self.measurements() if each["reader"] != "inflating the views"},
                         {50 * 128, 1000 * 128})

    @support.needs_peers
    @unittest.skipUnless((support.BUILD / "bench/geometry/opencascade").is_file(), "built without OpenCASCADE")
    def test_opencascade_meshes_the_same_solids_with_no_smaller_error(self):
        self.run_bench("--suite", "geometry", "--job", "mesh")
        self.assertEqual([each["answer"] for each in self.measurements()], [10] * 3)
        errors = [target["value"] for target in self.measurements()[0]["targets"] if "error" in target["what"]]
        self.assertTrue(len(errors) == 2 and 0.8 < max(errors) <= 1, errors)

    @support.needs_peers
    @unittest.skipUnless(shutil.which("chromium") and (support.BUILD / "src/programs/viewer/viewer_files.c").is_file(),
                         "needs Chromium and the viewer")
    def test_the_viewer_shows_every_item(self):
        self.run_bench("--suite", "viewer", "--quick", "--workload", "geometry")
        self.assertEqual([(each["job"], each["answer"]) for each in self.measurements()],
                         [("show", 300), ("first picture", None)])

    @support.needs_peers
    @unittest.skipUnless((support.BUILD / "wasm/package/lib/code.js").is_file(), "needs ./dev wasm")
    def test_the_npm_package_agrees_with_the_sdk_and_rhino3dm(self):
        self.run_bench("--suite", "javascript")
        compared = {each["workload"] for each in self.measurements() if each["reader"] in ("official SDK", "rhino3dm")}
        self.assertEqual(compared, {*PLAIN, "facade"})

    def test_a_wrong_answer_fails_the_run(self):
        call = ("--quick", "--job", "sum", "--workload", "numbers")
        self.run_bench(*call)
        path = self.folder / f"scale-{SCALE}" / "numbers.sdtf"
        path.write_bytes(path.read_bytes().replace(b'"value":-', b'"value": ', 1))
        self.assertRegex(self.run_bench(*call, status=1).stderr, "sum on numbers: libsdtf answers .* is expected")

    def test_a_users_file_is_read_in_both_forms(self):
        content = {"asset": {"version": "1.0"}, "items": [{"value": 1.5}, {"value": [2, {"a": 4}]}, {"value": "8"}]}
        files = [self.write("a.sdtf", support.binary(content)), self.write("a.jsdtf", json.dumps(content).encode())]
        self.run_bench("--quick", *files)
        answers = {(each["job"], each["workload"], each["answer"]) for each in self.measurements()
                   if each["reader"] != "floor"}
        self.assertEqual(answers, {(job, str(path), answer) for path in files
                                   for job, answer in (("middle", 6), ("sum", 7.5))})

    def test_memory_counts_what_a_reader_has_freed_and_not_the_mapping(self):
        path = self.write("a.sdtf", support.binary(b'{"items":[{"value":[' + b"0," * 2_000_000 + b"0]}]}"))
        freed, mapped = (
            json.loads(subprocess.check_output([support.BUILD / "bench" / reader, job, "--memory=1", path]))["memory"]
            for reader, job in (("simdjson", "item-new"), ("floor", "touch"))
        )
        # simdjson keeps four bytes for each of the four million numbers and commas.
        self.assertGreater(freed, 16_000_000)
        self.assertLess(mapped, path.stat().st_size)

    def test_a_damaged_file_is_a_message(self):
        done = self.run_bench(self.write("cut.sdtf", support.binary({"items": [{}]})[:-3]), status=1)
        self.assertIn("the content is longer than the file", done.stderr)


if __name__ == "__main__":
    unittest.main()
