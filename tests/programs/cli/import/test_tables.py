"""CSV as the input of convert."""

import csv
import io
import random
import unittest

from importing import Asset, Importing, lines, trees
from support import CORPUS, needs_peers, peer, sdtf

CLEAN = 'Name,Floor,Area,Code,Done\nCafé €,1,1234.5,007,true\n"Wall, north",2,,120,false\nDoor,-3,0.25,9,\n'
COLUMNS = [("Name", "string", ["Café €", "Wall, north", "Door"]), ("Floor", "int32", [1, 2, -3]),
           ("Area", "double", [1234.5, None, 0.25]), ("Code", "string", ["007", "120", "9"]),
           ("Done", "boolean", [True, False, None])]
GERMAN = "Name;Floor;Area;Code;Done\r\nCafé €;1;1234,5;007;TRUE\r\nWall, north;2;;120;FALSE\r\nDoor;-3;0,25;9;\r\n"


def written(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


class Tables(Importing):
    NAME = "in.csv"

    def columns(self, data, *flags):
        asset = self.convert(data, *flags)
        self.assertEqual({name for _, branches in trees(asset) for name, _ in branches}, {"[0]"})
        hints = [asset["typeHints"][chunk["typeHint"]]["name"] for chunk in asset["chunks"]]
        return [(name, hint, branches[0][1]) for (name, branches), hint in zip(trees(asset), hints)]

    def column(self, cells, *flags, delimiter=","):
        rows = [["k", "v"]] + [["x", cell] for cell in cells]
        return self.columns(written(rows, delimiter=delimiter), *flags)[1][1:]


class Layout(Tables):
    def test_a_column_is_a_chunk_and_nothing_is_said(self):
        self.assertEqual((self.columns(CLEAN), self.said), (COLUMNS, ""))

    def test_files_as_spreadsheets_save_them_give_the_same_bytes(self):
        rows = list(csv.reader(io.StringIO(CLEAN)))
        tabs = written(rows, delimiter="\t")
        self.call(CLEAN)
        clean = self.out.read_bytes()
        for data, note in [
            (GERMAN, ""), (GERMAN.replace("1234", "1.234"), ""), (GERMAN.replace("1234", "1\u00a0234"), ""),
            (CLEAN.replace("1234.5", '"1,234.50"'), ""), (CLEAN.replace("1234.5", "1.2345E+03"), ""),
            (tabs, ""), (written(rows, delimiter=";"), ""), (written(rows, delimiter="|"), ""),
            (written(rows, quoting=csv.QUOTE_ALL), ""), ("sep=;\r\n" + GERMAN, ""), ('"sep=,"\n' + CLEAN, ""),
            (CLEAN.encode("utf-8-sig"), ""), (tabs.encode("utf-16"), ""), (tabs.encode("utf-16-be"), ""),
            (("\ufeff" + GERMAN).encode("utf-16-be"), ""), (CLEAN.encode("utf-16-le"), ""),
            (CLEAN.replace("\n", "\r"), ""), (CLEAN.replace("\n", "\r\r\n"), ""), (CLEAN[:-1], ""),
            (CLEAN + "\x1a", ""), (GERMAN.replace(";", " ; "), ""),
            (GERMAN.encode("cp1252"), "line 2: is not UTF-8, so the file is read as Windows-1252"),
            (CLEAN.replace("\nDoor", "\n\n,,,,\n  \nDoor") + ",,,,\n", "skipped 4 empty rows"),
            (CLEAN.replace("\n", ",,\n"), "skipped 2 empty columns"),
            ("Rooms\n" + CLEAN, "line 2: is the header; skipped 1 line above it"),
            ("Rooms,,,,\n,,,,\n" + CLEAN, "skipped 2 lines"), ("# Made: today\n# By: me, you\n" + CLEAN, "2 lines"),
            ("Rooms, north\r\nMay 1, 2024\r\n\r\n" + GERMAN, "skipped 3 lines"),
            (CLEAN.replace("9,\n", "9\n"), "line 4: has too few cells"),
        ]:
            with self.subTest(data=data):
                self.call(data)
                self.assertEqual(self.out.read_bytes(), clean)
                self.assertIn(note, self.said)
                self.assertEqual(self.said.count("\n"), bool(note))

    def test_every_character_of_windows_1252_and_pairs_in_utf_16(self):
        text = bytes(range(0x80, 0x100)).decode("cp1252", "ignore")
        self.assertEqual(self.columns(f"a\n{text}".encode("cp1252"), "--encoding", "windows-1252")[0][2], [text])
        self.assertEqual(self.columns("名\n😀\U0010ffff".encode("utf-16")), [("名", "string", ["😀\U0010ffff"])])

    def test_what_is_ambiguous_names_the_option_that_settles_it(self):
        for data, place, flags, expected in [
            ("a,b;c\n1,2;3\n", "line 1", ["--separator", ";"], [("a,b", "double", [1.2]), ("c", "int32", [3])]),
            ("a;b\nx;1.234\n", "line 2, column 2", ["--decimal", "comma"], [("b", "int32", [1234])]),
            ('a,b\nx,"1,234"\n', "line 2, column 2", ["--decimal", "point"], [("b", "int32", [1234])]),
            ("a\tb\nx\t1,234\n", "line 2, column 2", ["--decimal", "comma"], [("b", "double", [1.234])]),
            ("1,2\n3,4\n", "line 1", ["--header-line", "0"], [("Column 2", "int32", [2, 4])]),
            ("G,H,\na,b,c\n1,2,3\n", "line 1", ["--header-line", "2"], [("c", "int32", [3])]),
            ("By:,me\nOn:,3\n\na,b\n1,2\n", "line 1", ["--header-line", "4"], [("b", "int32", [2])]),
            ("Who\nDoe, J\nRoe, K\n", "line 1", ["--separator", "none"], [("Who", "string", ["Doe, J", "Roe, K"])]),
            (b"a\n\xc3\xa9 \xe9\n", "line 2", ["--encoding", "windows-1252"], [("a", "string", ["Ã© é"])]),
        ]:
            self.refuses(data, [], place, flags[0])
            self.assertEqual(self.columns(data, *flags)[-len(expected):], expected)

    def test_one_column_keeps_its_empty_cells_and_its_commas(self):
        self.assertEqual(self.columns('a\n1\n\n3\n""\n\n'), [("a", "int32", [1, None, 3, None])])
        self.assertEqual(self.columns("a\n1,5\n2,25\n"), [("a", "double", [1.5, 2.25])])
        self.assertEqual(self.columns("a\n{0;1}\n{0;2}\n"), [("a", "string", ["{0;1}", "{0;2}"])])
        self.assertEqual(self.columns("a\nx\ny;z\nw\n"), [("a", "string", ["x", "y;z", "w"])])

    def test_a_title_is_skipped_above_a_narrow_table_too(self):
        for title, table in [("Rooms\n\n", "a\n1\n2\n"), ("Rooms, north\n\n", "a,b\nx,1\n"),
                             ("Rooms\n", "a,b\nx,y\nz,w\n")]:
            self.assertEqual(self.columns(table), self.columns(title + table))
            self.assertIn("is the header; skipped", self.said)

    def test_headers_that_are_empty_repeated_or_odd(self):
        for data, names in [(",a,a,\n0,1,2,3\n", ["Column 1", "a", "a (3)", "Column 4"]),
                            ("#,2023,2024\n1,2,3\n", ["#", "2023", "2024"]), ("sdtf,b\n1,2\n", ["sdtf", "b"]),
                            ("{0;0},{0;1}\n1,2\n3,4\n", ["{0;0}", "{0;1}"]), ("a,b,c\n1\n2\n", ["a", "b", "c"])]:
            self.assertEqual([name for name, _, _ in self.columns(data)], names)
        self.assertEqual(trees(self.convert("a,b\n")), [("a", [("[0]", [])]), ("b", [("[0]", [])])])

    def test_a_row_of_totals_is_kept_and_told(self):
        self.assertEqual(self.columns("a,b\nx,1\nTotal,1\n")[1][2], [1, 1])
        self.assertIn("line 3: looks like a row of totals", self.said)

    def test_bad_input_is_refused_with_its_place(self):
        for data, *words in [
            ('a,b\n"1\n1",2\n3,"4\n5,6\n', "line 4, column 2", "never closed"),
            ('a,b\n1,"x"y\n', "line 2, column 2", "double each quote"),
            ("a,b\n1,2\n1,2,3\n", "line 3, column 3", "past the table's 2 columns"),
            ("a (3),a,a\n1,2,3\n", "line 1, column 3", "rename"), ("a,b\n1,\0 2\n", "line 2", "NUL"),
            ("", "empty"), (",,\n \n", "empty"), (b"PK\3\4\0", "workbook"), ("<!DOCTYPE html>", "HTML"),
            ('{"path":["a"]}\n', "--from jsonl"), ("a,b".encode("utf-32"), "UTF-32"),
            ("a\nb".encode("utf-16")[:-1], "line 2", "half"), ("a\n".encode("utf-16") + b"\0\xd8x\0", "half"),
            ("a\nСтена\n".encode("cp1251"), "line 2", "UTF-8"),
        ]:
            self.refuses(data, [], *words)
        self.refuses(CLEAN, ["--header-line", "9"], "ends before")
        self.refuses(CLEAN, ["--max-memory", "10"], "--max-memory")
        self.refuses("a\n\x1b[2J\n", ["--column-type", "a=int32"], "line 2, column 1")
        self.assertNotIn("\x1b", self.said)

    def test_random_tables_from_pythons_writer(self):
        chance = random.Random(7)
        makers = {
            "int32": lambda: chance.randrange(-2**31, 2**31), "int64": lambda: chance.randrange(-2**63, -2**31),
            "uint64": lambda: chance.randrange(2**63, 2**64), "boolean": lambda: chance.random() < 0.5,
            "double": lambda: chance.uniform(-1, 1) * 10.0 ** chance.randrange(-300, 300),
            "string": lambda: "<" + "".join(chance.choices('ab ,;|\t"\r\né€', k=chance.randrange(9))) + ">"}
        for _ in range(80):
            kinds = chance.choices(list(makers), k=chance.randrange(2, 7))
            rows = [[makers[kind]() if not (i and j) or chance.random() < 0.8 else None
                     for j, kind in enumerate(kinds)] for i in range(chance.randrange(1, 30))]
            names, separator = [f"c{i}" for i in range(len(kinds))], chance.choice(",;\t")
            mark = "." if separator == "," else chance.choice(".,")
            cells = [[repr(each).replace(".", mark) if isinstance(each, float) else each for each in row]
                     for row in rows]
            text = written([names] + cells, delimiter=separator,
                           quoting=chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
            data = text.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"]))
            self.assertEqual(self.columns(data), list(zip(names, kinds, map(list, zip(*rows)))), text)


class Types(Tables):
    def test_inference_takes_the_narrowest_type(self):
        for cells, *expected in [
            (["2147483647", "-2147483648"], "int32", [2**31 - 1, -2**31]), (["2147483648"], "int64", [2**31]),
            (["-9223372036854775808"], "int64", [-2**63]), (["18446744073709551615", "0"], "uint64", [2**64 - 1, 0]),
            (["1", "2.5", "-.5", "1e3"], "double", [1, 2.5, -0.5, 1000]), (["1.234"], "double", [1.234]),
            (["1,234,567", "1,000"], "int32", [1234567, 1000]), (["1'234.5"], "double", [1234.5]),
            ([f"{0.1:.18e}", repr(0.1 + 0.2)], "double", [0.1, 0.1 + 0.2]),
            (["1", "NaN", "-Infinity"], "double", [1, "NaN", "-Infinity"]), (["", ""], "string", [None, None]),
        ]:
            self.assertEqual(list(self.column(cells)), expected)
        self.assertEqual(repr(self.column(["-0"])), "('double', [-0.0])")

    def test_inference_loses_nothing(self):
        for cells in [["1", "007"], ["+44"], ["-01"], ["00.5"], ["18446744073709551616"], ["9" * 500], ["1e999"],
                      ["1e-999"], ["-1", "18446744073709551615"], ["0.5", "9007199254740993"], ["555 123 456"],
                      ["0.12345678901234567890123"], ["1", "true"], ["1."], ["1,2"], ["12,34.5"], ["NaN"], ["0x10"],
                      ["2024-01-02"], ["-"], ["1e"]]:
            self.assertEqual(self.column(cells), ("string", cells))

    def test_a_stray_word_among_numbers_is_told(self):
        self.assertEqual(self.column(["1", "n/a", "3"]), ("string", ["1", "n/a", "3"]))
        self.assertIn('line 3, column 2: "n/a" is not a number, so "v" is text', self.said)

    def test_the_separator_or_another_column_tells_decimals_from_thousands(self):
        self.assertEqual(self.column(["1,234"], delimiter=";"), ("double", [1.234]))
        self.assertIn("--decimal", self.said)
        self.assertEqual(self.columns("a;b\n2,5;1.234\n")[1][2], [1234])
        self.assertEqual(self.columns("a;b\n2.5;1.234\n")[1][2], [1.234])
        self.assertEqual(self.column(["1,5"], "--decimal", "comma"), ("double", [1.5]))

    def test_a_type_can_be_set(self):
        guid = "9b571248-7c1e-4b5a-9d3f-0000000000c7"
        for kind, cells, values in [
            ("string", ["1.50", "true"], ["1.50", "true"]), ("uint8", ["007", "+4", "2.0", ""], [7, 4, 2, None]),
            ("double", ["1", "2,5"], [1, 2.5]), ("single", ["0.1"], [0.1]), ("decimal", ["19.90"], [19.9]),
            ("boolean", ["1", "False"], [True, False]), ("char", ['"'], ['"']), ("guid", [guid], [guid]),
            ("geometry.point3d", ["{1, 2, 3}", "[4,5,6]"], [[1, 2, 3], [4, 5, 6]]), ("json", ['{"a":1}'], [{"a": 1}]),
            ("color", ["255, 0, 0", "[0,1,0]"], ["255, 0, 0", [0, 1, 0]]), ("grasshopper.path", ["{0;1}"], ["{0;1}"]),
        ]:
            self.assertEqual(self.column(cells, "--column-type", f"v={kind}"), (kind, values))
        self.assertEqual(self.columns("a=b\n1\n", "--column-type", "a=b=double"), [("a=b", "double", [1])])

    def test_a_cell_that_does_not_fit_its_type_is_refused(self):
        for kind, cell in [("uint8", "256"), ("int32", "1.5"), ("uint64", "-1"), ("double", "1e999"), ("guid", "x"),
                           ("int32", "NaN"), ("boolean", "2"), ("geometry.point3d", "[1]"), ("json", "{")]:
            self.refuses(f"k,v\nx,\nx,{cell}\n", ["--column-type", f"v={kind}"], "line 3, column 2")


class Trees(Tables):
    TABLE = "F,U,P,N\nb,x,{1;0},1\na,y,\"[0,2]\",2\nb,y,{1;0},\n,x,{0;2},4\n"

    def branches(self, *columns, table=TABLE):
        return trees(self.convert(table, *(word for each in columns for word in ["--branch-by", each])))

    def test_branches_are_numbered_by_first_appearance(self):
        found = self.branches("F")
        self.assertEqual(found[0], ("F", [("[0]", ["b", "b"]), ("[1]", ["a"]), ("[2]", [None])]))
        self.assertEqual(found[3], ("N", [("[0]", [1, None]), ("[1]", [2]), ("[2]", [4])]))
        self.assertEqual(self.branches("F", "U")[3][1],
                         [("[0,0]", [1]), ("[0,1]", [None]), ("[1,1]", [2]), ("[2,0]", [4])])
        self.assertEqual(self.branches("a", table="a\n1\n2.5\n1.0\n"), [("a", [("[0]", [1, 1]), ("[1]", [2.5])])])

    def test_paths_are_the_branches_if_all_values_are_paths(self):
        self.assertEqual(self.branches("P")[3][1], [("[0,2]", [2, 4]), ("[1,0]", [1, None])])
        self.assertEqual(self.branches("U", "P")[3][1][0], ("[0,0,2]", [4]))
        self.assertEqual(self.branches("a", table="a\n{5}\nx\n")[0][1], [("[0]", ["{5}"]), ("[1]", ["x"])])
        self.assertIn('line 3, column 1: "x" is no path', self.said)
        self.refuses(self.TABLE, ["--branch-by", "P"] * 17, "more than 32 levels")

    def test_rows_become_items_with_attributes(self):
        found = self.convert("a,b,c\n1,x,2.5\n,y,\n3,,\n", "--items", "a", "--branch-by", "c").lines()
        self.assertEqual([(line["path"], line["type"], line.get("value"), line.get("attributes")) for line in found], [
            (["a", "[0]"], "int32", 1, {"b": {"type": "string", "value": "x"}, "c": {"type": "double", "value": 2.5}}),
            (["a", "[1]"], "int32", None, {"b": {"type": "string", "value": "y"}}), (["a", "[1]"], "int32", 3, None)])

    def test_the_csv_of_items_keeps_text_as_text_and_loses_its_guards(self):
        source = 'v,@w,n\n=1+1,12,1.5\n-x,13,-2\n'
        self.call(source, "--items", "v", "--column-type", "@w=string")
        found = self.columns(sdtf("items", self.out, "--csv").stdout)
        self.assertEqual([found[5], *found[8:]], [("value", "string", ["=1+1", "-x"]), ("@w", "string", ["12", "13"]),
                                                  ("n", "double", [1.5, -2])])

    @needs_peers
    def test_the_official_sdk_reads_the_trees(self):
        self.call((CORPUS / "rooms.csv").read_bytes(), "--branch-by", "Floor")
        found = peer("trees.js", self.out)
        self.assertEqual(list(found), ["Room", "Floor", "Use", "Area", "Daylight"])
        self.assertEqual(found["Room"], {"[0]": [["string", "001", {}], ["string", "002", {}]],
                                         "[1]": [["string", "101", {}], ["string", "102", {}]]})
        self.assertEqual(found["Area"]["[1]"], [["double", 46, {}], ["double", None, {}]])
        self.call(CLEAN, "--items", "Floor")
        self.assertEqual(peer("trees.js", self.out)["Floor"]["[0]"][1],
                         ["int32", 2, {"Name": "Wall, north", "Code": "120", "Done": False}])


class Calls(Tables):
    def test_a_wrong_call_exits_with_2(self):
        for flags in [["--from", "xlsx"], ["--separator", "ab"], ["--separator", '"'], ["--decimal", "x"],
                      ["--encoding", "koi8"], ["--column-type", "Area"], ["--column-type", "Area=float"],
                      ["--column-type", "Area=rhino.mesh"], ["--base", "x"]]:
            self.refuses(CLEAN, flags, flags[0], status=2)
        self.refuses((CORPUS / "tower.sdtf").read_bytes(), ["--items", "a"], "IN is an asset", status=2)
        sdtf("convert", CORPUS / "tower.sdtf", self.out, "--branch-by", "a", status=2)

    def test_a_column_that_is_not_there_lists_those_that_are(self):
        for flags in ["--items", "area"], ["--branch-by", "area"], ["--column-type", "area=double"]:
            self.refuses(CLEAN, flags, flags[0], '"area"', '"Floor", "Area"')

    def test_a_pipe_needs_from(self):
        piped = sdtf("convert", "-", "-", "--from", "csv", input=b"size\n1\n").stdout
        self.assertEqual(trees(Asset(piped)), [("size", [("[0]", [1])])])
        self.assertIn(b"--from csv", sdtf("convert", "-", "-", input=b"a\n1\n", status=1).stderr)

    def test_an_asset_converts_whatever_its_name(self):
        self.write("external.bin", (CORPUS / "external.bin").read_bytes())
        for name in "tower.sdtf", "external.jsdtf", "gs/house.gs":
            expected = sdtf("convert", CORPUS / name, "-").stdout
            for misnamed in "a.csv", "a.jsonl":
                self.assertEqual(sdtf("convert", self.write(misnamed, (CORPUS / name).read_bytes()), "-").stdout,
                                 expected)

    def test_filters_and_the_other_outputs_work(self):
        table = self.write("t.CSV", b'p,n\n"{1, 2, 3}",1\n"{4, 5, 6}",2\n')
        flags = ["--items", "p", "--column-type", "p=geometry.point3d"]
        sdtf("convert", table, self.folder / "t.jsdtf", *flags, "--gzip", "--index", "--where", "n>1")
        self.assertEqual([line["value"] for line in lines("items", self.folder / "t.jsdtf")], [[4, 5, 6]])
        shapes = sdtf("convert", table, "-", "--to", "obj", *flags).stdout.decode().splitlines()
        self.assertEqual([[*map(float, line.split()[1:])] for line in shapes if line.startswith("v ")],
                         [[1, 2, 3], [4, 5, 6]])

    def test_a_failure_leaves_the_old_output(self):
        old = self.write("old.sdtf", b"old")
        sdtf("convert", self.write("t.csv", b"a\n1\nx\n"), old, "--column-type", "a=int32", status=1)
        self.assertEqual((old.read_bytes(), len(list(self.folder.iterdir()))), (b"old", 2))

    def test_many_columns_and_many_branches_take_linear_time(self):
        count = 30000
        wide = written([[f"c{i}" for i in range(count)], ["x"] * count, range(count)])
        self.assertEqual(trees(self.convert(wide))[-1], (f"c{count - 1}", [("[0]", ["x", str(count - 1)])]))
        self.assertEqual(self.said.count("\n"), 21)
        self.call("a" + "," * 300000 + "b\n" + "1\n" * count)
        self.assertIn("skipped 299,999 empty columns", self.said)
        long = written([["a"], *([i] for i in range(count))])
        self.assertEqual(trees(self.convert(long, "--branch-by", "a"))[0][1], [(f"[{i}]", [i]) for i in range(count)])


if __name__ == "__main__":
    unittest.main()
