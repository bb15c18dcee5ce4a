"""Tables and shapes in NumPy, pyarrow, pandas, Polars and DuckDB, and their frames back to sdTF."""

import collections
import datetime
import io
import json
import warnings

import duckdb
import numpy
import pandas
import polars
import pyarrow
import sdtf
import support
import tables
from support import CORPUS, Case, binary

TOWER = CORPUS / "tower.sdtf"


def lines_of(path):
    return [json.loads(line) for line in support.sdtf("items", path).stdout.splitlines()]


class Out(Case):
    def setUp(self):
        super().setUp()
        self.enterContext(warnings.catch_warnings(action="ignore", category=sdtf.Note))

    def test_each_reader_sees_what_the_json_holds(self):
        for seed in range(100, 130):
            data = tables.random_asset(seed)
            table = sdtf.open(data).table(batch_rows=seed % 4 * 50)
            whole = pyarrow.table(table)
            whole.validate(full=True)
            self.assertEqual(pyarrow.schema(table), whole.schema)
            query = duckdb.from_arrow(table)
            for reader, columns in (("pyarrow", whole.to_pydict()),
                                    ("Polars", polars.DataFrame(table).to_dict(as_series=False)),
                                    ("DuckDB", dict(zip(query.columns, map(list, zip(*query.fetchall())))))):
                with self.subTest(seed=seed, reader=reader):
                    tables.assert_holds(self, table.types, columns, tables.expected(tables.content_of(data)))

    def test_area_by_layer_and_a_table_joined_with_itself(self):
        wanted = collections.Counter()
        for *_, attributes in tables.places(tables.content_of(TOWER.read_bytes())):
            if "Area" in attributes:
                wanted[attributes["Layer"]["value"]] += float(attributes["Area"]["value"])
        parts = sdtf.open(TOWER).table()
        query = duckdb.sql("select Layer, sum(Area) from parts where Area > 0 group by Layer")
        self.assertEqual(dict(query.fetchall()), wanted)
        self.assertEqual(parts.to_pandas().groupby("Layer").Area.sum(min_count=1).dropna().to_dict(), wanted)
        self.assertEqual(duckdb.sql("select count(*) from parts a join parts b using (item)").fetchone(), (203,))

    def test_pandas_keeps_long_integers_beside_missing_ones(self):
        sdtf.write(file := io.BytesIO(), {"a": [2**62 + 1, None]})
        self.assertEqual(sdtf.open(file.getvalue()).table().to_pandas().value.tolist(), [2**62 + 1, pandas.NA])

    def test_an_empty_table_has_its_columns(self):
        parts = sdtf.open(CORPUS / "empty.sdtf").table()
        for frame in (parts.to_pandas(), parts.to_polars(), duckdb.sql("from parts").df()):
            self.assertEqual((len(frame), list(frame.columns)), (0, tables.FIXED))

    def test_a_failure_midway_reaches_each_reader_with_its_pointer(self):
        parts = sdtf.open(binary({"chunks": [{"items": [0] * 20000 + [1]}], "items": [{"value": 1}, {"value": "x"}]}))
        parts = parts.table(types={"value": int})
        for read in (parts.to_arrow, parts.to_pandas, parts.to_polars):
            self.assertRaisesRegex(sdtf.Error, "/items/1/value", read)
        with self.assertRaisesRegex(duckdb.Error, "/items/1/value"):
            duckdb.sql("select sum(value) from parts").fetchall()

    def test_numpy_shares_the_memory_of_views_and_meshes(self):
        asset = sdtf.open(TOWER)
        shape, = next(asset.items(type="geometry.box")).shapes()
        stored = [asset.views[0].read(decode=False) for _ in range(2)]
        for first, second in ((shape.positions,) * 2, (shape.triangles,) * 2, stored):
            self.assertTrue(numpy.shares_memory(numpy.asarray(first), numpy.asarray(second)))
            self.assertFalse(numpy.asarray(first).flags.writeable)
        a, b, c = numpy.asarray(shape.positions)[numpy.asarray(shape.triangles)].transpose(1, 0, 2)
        volume = numpy.prod(numpy.diff(next(asset.items(type="geometry.box")).value["extents"]))
        self.assertAlmostEqual(numpy.sum(numpy.cross(a, b) * c) / 6 / volume, 1, places=5)

    def test_instances_move_vertices_as_the_manual_says(self):
        moved = sdtf.Value([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [5, 6, 7, 1]], "geometry.transform")
        sdtf.write(file := io.BytesIO(), {"a": [sdtf.Value((1, 1, 1), attributes={"transform": moved})]})
        shape, = sdtf.open(file.getvalue()).item(0).shapes(doubles=True)
        vertex = [*numpy.asarray(shape.doubles)[0], 1]
        self.assertEqual((vertex @ numpy.asarray(shape.instances)[0]).tolist(), [6, 7, 8, 1])


class In(Case):
    def test_every_kind_of_frame_gives_what_the_command_makes_of_its_csv(self):
        data = {"Layer": ["b", "a", "b", None], "Area": [1.5, None, 3.0, 4.0], "Floor": [1, 2, None, 2**40],
                "Built": [True, None, False, True], "Code": ["007", "8", None, "9"]}
        arrow = pyarrow.table(data)
        polars.DataFrame(data).write_csv(self.folder / "a.csv")
        frames = [arrow, polars.DataFrame(data), arrow.to_pandas(types_mapper=pandas.ArrowDtype),
                  duckdb.sql("from arrow"), pandas.DataFrame(data).astype({"Floor": "Int64", "Layer": "category"}),
                  pandas.DataFrame(data).astype({"Floor": "Int64"}).set_index("Layer")]
        for options, flags in (({}, []),
                               ({"branch_by": ["Layer", "Built"]}, ["--branch-by=Layer", "--branch-by=Built"]),
                               ({"items": "Area", "branch_by": "Layer"}, ["--items=Area", "--branch-by=Layer"])):
            support.sdtf("convert", self.folder / "a.csv", self.folder / "csv.sdtf", *flags)
            for number, frame in enumerate(frames):
                with self.subTest(options=options, frame=number):
                    sdtf.write(self.folder / "frame.sdtf", frame, **options)
                    found, wanted = ([{**line, "item": 0} for line in lines_of(self.folder / name)]
                                     for name in ("frame.sdtf", "csv.sdtf"))
                    self.assertEqual(found, wanted)

    def test_arrays_series_and_times(self):
        day = "2024-02-29T12:00:00"
        sdtf.write(self.folder / "a.sdtf", {
            "tree": numpy.arange(4).reshape(2, 2), "points": numpy.eye(3)[:1], "one": numpy.float32(0.5),
            "series": pandas.Series([1.5, None]), "polars": polars.Series([None, "x"]),
            "times": [numpy.datetime64(day, "ns"), pandas.Timestamp(day), datetime.datetime.fromisoformat(day)],
            "scalars": [numpy.int64(3), numpy.bool_(True), tuple(numpy.ones(2, "f4"))]},
            types={"points": "geometry.point3d"})
        self.assertEqual([(item.branch, item.type, item.value) for item in sdtf.open(self.folder / "a.sdtf").items()], [
            ("[0]", "int32", 0), ("[0]", "int32", 1), ("[1]", "int32", 2), ("[1]", "int32", 3),
            ("[0]", "geometry.point3d", [1, 0, 0]), ("[0]", "double", 0.5), ("[0]", "double", 1.5),
            ("[0]", "double", None), ("[0]", "string", None), ("[0]", "string", "x"), *[("[0]", "string", day)] * 3,
            ("[0]", "int32", 3), ("[0]", "boolean", True), ("[0]", "geometry.point2d", [1, 1])])
