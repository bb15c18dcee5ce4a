"""Many assets as one frame: on this process's threads, and on a cluster of two workers that read from S3."""

import io
import os
import signal
import threading
import time
import warnings

import distributed
import pandas
import ranges
import s3
import sdtf
from sdtf import Value
from support import Case


def result(number, parts=3, **more):
    """Later designs have an attribute more, and whole numbers only in the first."""
    file = io.BytesIO()
    sdtf.write(file, {"parts": [Value(part, attributes={"Area": number + part / 4 if number else part,
                                                        **({"Cost": number} if number > 1 else {}), **more})
                                for part in range(parts)]})
    return file.getvalue()


def damaged(data):
    """It opens, and fails at its last set."""
    before, _, after = data.rpartition(b'"Area":{')
    return before + b'"Area";{' + after


class OneMachine(Case):
    def setUp(self):
        super().setUp()
        self.paths = [str(self.write(f"run-{n}.sdtf", result(n))) for n in range(4)]
        self.pattern = self.folder / "run-*.sdtf"

    def test_the_assets_share_one_schema(self):
        self.write("run-4.sdtf", result(4, Source="x", cost="high", item=True))
        frame = sdtf.read_dask(self.pattern, assets_per_partition=2)
        whole = frame.compute()
        self.assertEqual((frame.npartitions, frame.dtypes.to_dict()), (3, whole.dtypes.to_dict()))
        self.assertEqual({name: str(kind.pyarrow_dtype) for name, kind in frame.dtypes.items()}, {
            "source": "string", "chunk": "string", "branch": "string", "position": "int64", "item": "int64",
            "type": "string", "value": "int64", "Area": "double", "Cost": "int64", "attributes.Source": "string",
            "attributes.cost": "string", "attributes.item": "bool"})
        self.assertEqual(whole.Cost.tolist()[::3], [pandas.NA, pandas.NA, 2, 3, 4])
        self.assertEqual(whole["attributes.cost"].dropna().tolist(), ["high"] * 3)
        self.assertEqual((len(frame), frame.source.nunique().compute()), (15, 5))
        self.assertEqual(frame.groupby("source").Area.max().compute()[self.paths].tolist(), [2, 1.5, 2.5, 3.5])

    def test_with_every_type_given_nothing_is_read_until_it_is_computed(self):
        frame = sdtf.read_dask({"late": self.folder / "late.sdtf"}, ["position", "Cost"], types={"Cost": float},
                               source_column="design")
        self.write("late.sdtf", result(7, parts=1))
        self.assertEqual(frame.compute().to_dict("records"), [{"design": "late", "position": 0, "Cost": 7}])

    def test_filters_and_measures(self):
        sdtf.write(self.folder / "run-9.sdtf", {"lines": [Value([[0, 0, 0], [3, 4, 0]], "geometry.line")]})
        self.assertEqual(sdtf.read_dask(self.pattern, "Area", where="Cost>2").Area.compute().tolist(), [3, 3.25, 3.5])
        for columns in (None, "type"):
            frame = sdtf.read_dask(self.pattern, columns, measures=True, chunk="lines")
            self.assertEqual(frame.shape_length.compute().tolist(), [5])

    def test_what_no_asset_has_is_an_error(self):
        self.assertRaisesRegex(sdtf.Error, "no chunk", sdtf.read_dask, self.pattern, chunk="prts")
        self.assertRaisesRegex(sdtf.Error, "'area'", sdtf.read_dask, self.pattern, ["area"])
        self.assertRaisesRegex(FileNotFoundError, "no file matches", sdtf.read_dask, self.folder / "*.none")

    def test_bad_assets_are_counted_and_named(self):
        self.write("run-1.sdtf", damaged(result(1)))
        sources = [self.pattern, self.folder / "gone.sdtf"]
        with self.assertRaisesRegex(sdtf.Error, "run-1.sdtf: /attributes/2") as caught:
            sdtf.read_dask(sources)
        self.assertRegex(caught.exception.__notes__[0], '2 of 5 assets.*errors="column"')
        typed = {"columns": ["Area"], "types": {"Area": float}}
        self.assertRaisesRegex(sdtf.Error, "run-1.sdtf", sdtf.read_dask(self.pattern, **typed).compute)
        with self.assertWarnsRegex(sdtf.Note, "2 of 5 assets"):
            surveyed = sdtf.read_dask(sources, errors="column")
        for frame in (surveyed, sdtf.read_dask(sources, errors="column", **typed)):
            self.assertEqual(frame.Area.count().compute(), 9)
            self.assertEqual([os.path.basename(each) for each in frame.source[frame.error.notnull()].compute()],
                             ["run-1.sdtf", "gone.sdtf"])

    def test_urls_lose_their_secrets_and_stay_apart(self):
        with ranges.counted(ranges.from_bytes(result(1, parts=1))) as (origin, _):
            frame = sdtf.read_dask([f"{origin}/get?id={n}&key=secret" for n in range(2)])
            self.assertEqual(frame.source.compute().tolist(), [f"{origin}/get#0", f"{origin}/get#1"])


class Cluster(Case):
    COUNT, DAMAGED = 200, 77

    def check(self, frame):
        """One query, whose answer is known from how the assets were made."""
        rows = frame.groupby("source").agg({"Area": "sum", "error": "first"}).compute().sort_index()
        self.assertEqual([name[-8:] for name in rows.index], [f"{n:03}.sdtf" for n in range(self.COUNT)])
        self.assertEqual(rows.Area.tolist(),
                         [0 if n == self.DAMAGED else 3 * n + 0.75 if n else 3 for n in range(self.COUNT)])
        failure, = rows.error.dropna()
        self.assertIn("077.sdtf: /attributes/2", failure)
        self.assertNotIn("Signature", failure)

    def test_a_query_on_s3_survives_a_killed_worker_and_a_damaged_asset(self):
        port = self.enterContext(s3.serving())
        s3.put(port, "/study")
        keys = [f"/study/run-{n:03}.sdtf" for n in range(self.COUNT)]
        for n, key in enumerate(keys):
            s3.put(port, key, damaged(result(n)) if n == self.DAMAGED else result(n))
        cluster = self.enterContext(distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", dashboard_address=None,
            worker_dashboard_address="127.0.0.1:0", scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            silence_logs=50, local_directory=self.folder))
        client = self.enterContext(distributed.Client(cluster))
        self.enterContext(warnings.catch_warnings(action="ignore", category=sdtf.Note))

        self.check(sdtf.read_dask("s3://study/run-*.sdtf", errors="column", storage_options={
            "key": s3.ACCESS_KEY, "secret": s3.SECRET_KEY, "endpoint_url": f"http://127.0.0.1:{port}",
            "client_kwargs": {"region_name": "us-east-1"}}))

        # The requests pass through here, so a worker is killed at a known point: in the query, after the survey.
        workers, forward, requests = set(client.run(os.getpid).values()), ranges.from_port(port), []
        lock = threading.Lock()

        def answer(path, wanted):
            with lock:
                requests.append(path)
                if len(requests) == kill_at:
                    os.kill(min(workers), signal.SIGKILL)
            return forward(path, wanted)

        kill_at = 0
        origin, _ = self.enterContext(ranges.counted(answer))
        frame = sdtf.read_dask([origin + s3.signed(port, "GET", key) for key in keys], errors="column")
        surveyed = len(requests)
        kill_at = surveyed + surveyed // 2
        self.check(frame)
        self.assertGreater(len(requests), 2 * surveyed, "what the worker had read is read again")
        for _ in range(300):
            if len(alive := set(client.run(os.getpid, on_error="ignore").values())) == 2:
                break
            time.sleep(0.1)
        self.assertEqual(workers - alive, {min(workers)})
