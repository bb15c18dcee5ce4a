"""The routes that are slow to make: glb, CSV and totals, their filters, and keeping and giving up."""

import json
import os
import socket
import unittest
from pathlib import Path
from urllib.parse import unquote, urlencode

import serving
import support

API = "/api/a/sample.sdtf"
TOWER = support.CORPUS / "tower.sdtf"
PARTS = support.CORPUS / "rhino/parts-8.3dm"


def balls(count):
    """Many of them take long to measure and to write."""
    return support.binary({
        "asset": {"version": "1.0"}, "typeHints": [{"name": "geometry.sphere"}],
        "items": [{"typeHint": 0, "value": {"center": [at, 0, 0], "radius": 1}} for at in range(count)],
        "chunks": [{"items": list(range(count))}]})


def busy_seconds(server):
    fields = Path(f"/proc/{server.process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


class Exports(serving.Case):
    def setUp(self):
        super().setUp()
        self.put("tower.sdtf", TOWER.read_bytes())
        self.server = self.serve()

    def test_a_glb_is_what_convert_writes(self):
        house = self.put("house.gs", (support.CORPUS / "gs/house.gs").read_bytes())
        for path, query, flags in [
            (TOWER, "", []), (house, "", []), (TOWER, "merge", ["--merge"]),
            (TOWER, "chunk=Floors&where=Floor>15", ["--chunk", "Floors", "--where", "Floor>15"]),
            (TOWER, "type=geometry.box&type=*sphere", ["--where", "type:geometry.box type:*sphere"]),
            (TOWER, "text=SLABS", ["--where", "Layer=Slabs"]),
        ]:
            with self.subTest(path=path.name, query=query):
                reply = self.server.get(f"/api/{path.name}/geometry.glb?{query}")
                self.assertEqual((reply.status, reply.headers["Content-Type"]), (200, "model/gltf-binary"))
                self.assertEqual(reply.body, support.sdtf("convert", path, "-", "--to", "glb", *flags).stdout)

    def test_a_glb_says_what_it_left_out_and_takes_conditions_and_ranges(self):
        target = "/api/tower.sdtf/geometry.glb"
        whole = self.server.get(target)
        self.assertEqual(unquote(whole.headers["Sdtf-Note"]), "left out 23 items that are no geometry")
        self.assertEqual(self.server.get(target, Range="bytes=0-3")[::2], (206, b"glTF"))
        self.assertEqual(self.server.get(target, If_None_Match=whole.headers["ETag"]).status, 304)

    def test_a_note_that_quotes_the_asset_stays_in_its_header(self):
        self.put("odd.sdtf", support.binary({
            "asset": {"version": "1.0"}, "attributes": [{"A\r\nB: é": {"value": "1"}}, {"A\r\nB: é": {"value": 5}}],
            "items": [{"attributes": 0}, {"attributes": 1}], "chunks": [{"items": [0, 1]}]}))
        reply = self.server.get("/api/odd.sdtf/items.csv?" + urlencode({"where": "A\r\nB: é>2"}))
        self.assertEqual((reply.status, reply.headers["B"]), (200, None))
        self.assertIn("B: é", unquote(reply.headers["Sdtf-Note"]))

    def test_wrong_requests_name_their_cause(self):
        for query, status, words in [
            ("geometry.glb?chunk=Areas", 404, "none of the items has a shape"),
            ("geometry.glb?chunk=Nope", 404, "Floors"), ("geometry.glb?limit=1", 400, "merge, chunk"),
            ("items.csv?item=203", 404, "past the end"), ("items?item=1,", 400, "take numbers"),
            ("items?is=1", 400, "facet needs"), ("items?facet=Layer&is=Walls", 400, "takes JSON"),
            ("items?facet=Area&between=5", 400, "two numbers"), ("totals?geometry&attribute=Area", 400, "exclude"),
            ("totals?by=Nope", 404, "Layer"), ("page/legend", 400, "needs one by"),
            ("page/batches?offset=180", 404, "past the last part"),
        ]:
            with self.subTest(query):
                self.assertIn(words, self.server.error(f"/api/tower.sdtf/{query}", status)["message"])

    def test_a_csv_is_what_items_prints(self):
        reply = self.server.get("/api/tower.sdtf/items.csv?where=Floor<3")
        self.assertEqual(reply.headers["Content-Type"], "text/csv; charset=utf-8")
        self.assertEqual(reply.body, support.sdtf("items", TOWER, "--csv", "--where", "Floor<3").stdout)

    def test_totals_are_the_commands_in_slices(self):
        for query in ("by=Layer&by=branch&attribute=Area", "by=chunk&geometry"):
            flags = [f"--{each}" for each in query.split("&")]
            printed = [json.loads(line) for line in support.sdtf("totals", TOWER, "--json", *flags).stdout.splitlines()]
            served = list(self.server.entries(f"/api/tower.sdtf/totals?{query}&limit=3", "groups"))
            self.assertEqual([{key: row[key] for key in printed[0]} for row in served], printed)
        self.assertEqual(self.server.json(f"{API}/totals?attribute=Area")["all"],
                         {"items": 6, "skipped": 0, "count": 3, "sum": 28, "min": 3, "max": 12.5})


class Filters(serving.Case):
    def items(self, server, query, api=API):
        return [entry["item"] for entry in server.entries(f"{api}/items?{urlencode(query)}&limit=2", "items")]

    def test_text_item_and_at_choose_places(self):
        server = self.serve()
        for query, expected in [
            ({"text": "OUTER w"}, [0, 0]), ({"text": "FAÇADE"}, [0, 1, 2, 3, 0]), ({"text": "first"}, []),
            ([("text", "[0,1]"), ("text", "double")], [0]), ({"text": "xxx"}, [4]), ({"text": "12.5"}, []),
            ({"at": "0,1"}, [2, 3, 0]), ({"at": "0,1,0"}, [3, 0]), ({"at": "1"}, [4]), ({"at": "0,2"}, []),
            ({"once": "1"}, [0, 1, 2, 3, 4]), ({"once": "0", "text": "walls"}, [0, 0]),
            ({"item": "4,0"}, [0, 4]), ({"item": "0", "at": "0,1"}, [0]), ({"text": "o", "where": "Area<5"}, [1]),
        ]:
            with self.subTest(query):
                self.assertEqual(self.items(server, query), expected)
        self.assertEqual(len(server.get(f"{API}/items.csv?item=0,3").body.splitlines()), 3)

    def test_a_facet_matches_the_elements_of_lists_and_the_means_of_numbers(self):
        values = ["é", ["a", ["é", None]], [], [1, 4], 2, {"k": [1, 2]}, None]
        self.put("f.sdtf", support.binary({
            "asset": {"version": "1.0"}, "attributes": [{"type": {"value": value}} for value in values],
            "items": [*({"attributes": at} for at in range(len(values))), {}],
            "chunks": [{"name": "c", "items": list(range(len(values) + 1))}]}))
        server = self.serve()
        for query, expected in [
            ([("is", '"é"')], [0, 1]), ([("is", '"a"'), ("is", "4")], [1, 3]), ([("is", "null")], [2, 6, 7]),
            ([("is", '{"k":[1,2]}')], [5]), ([("between", "2,2.5")], [4]), ([("between", "2.5,inf")], [3]),
        ]:
            with self.subTest(query):
                self.assertEqual(self.items(server, [("facet", "attributes.type"), *query], "/api/f.sdtf"), expected)
        self.assertEqual(len(self.items(server, {"facet": "chunk", "is": '"c"'}, "/api/f.sdtf")), 8)


class Keeping(serving.Case):
    def test_work_ends_when_its_client_leaves_and_holds_up_nothing_else(self):
        self.put("balls.sdtf", balls(200_000))
        server = self.start("serve", self.assets, "--threads", "1", "--max-visits", "unlimited")
        clients = [socket.create_connection((server.host, server.port)) for _ in range(6)]
        for number, client in enumerate(clients):
            self.addCleanup(client.close)
            route = "geometry.glb" if number % 2 else "totals?geometry"
            client.sendall(f"GET /api/balls.sdtf/{route} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
        serving.wait_until(lambda: busy_seconds(server) > 1, "the work has begun")
        self.assertEqual(server.json("/api/balls.sdtf/items?limit=1")["items"][0]["item"], 0)
        for client in clients:
            client.setblocking(False)
            self.assertRaises(BlockingIOError, client.recv, 1)
        for client in clients:
            client.shutdown(socket.SHUT_WR)
        for client in clients:
            client.settimeout(60)
            # The connection closes only once the work has ended, and perhaps without a word.
            self.assertRegex(b"".join(iter(lambda: client.recv(4096), b"")), b"^$|the client has closed")

    def test_what_is_made_is_kept_within_the_limit(self):
        self.put("balls.sdtf", balls(40))
        server = self.serve("--geometry-memory", "4M")

        def kept():
            """Each glb is a mapping of a file without a name."""
            lines = Path(f"/proc/{server.process.pid}/maps").read_text().splitlines()
            return {line.split()[0] for line in lines if line.endswith("(deleted)")}

        size = len(server.get("/api/balls.sdtf/geometry.glb").body)
        self.assertTrue((4 << 20) / 3 < size < (4 << 20) / 2, size)
        first = kept()
        server.get("/api/balls.sdtf/geometry.glb")
        self.assertEqual((len(first), kept()), (1, first))
        for query in ("chunk=0", "at=0", "type=*"):
            self.assertEqual(len(server.get(f"/api/balls.sdtf/geometry.glb?{query}").body), size)
        serving.wait_until(lambda: len(kept()) == 2, "two are left")

    def test_a_new_file_or_buffer_gives_new_geometry(self):
        support.sdtf("pack", self.folder / "p.jsdtf", PARTS)
        stored = (self.folder / "p.bin").read_bytes()
        self.put("p.jsdtf", (self.folder / "p.jsdtf").read_bytes())
        server, target = self.serve(), "/api/p.jsdtf/totals?geometry"
        self.assertIn("p.bin", server.error(target, 404)["message"])
        self.put("p.bin", stored)
        before = server.get(target)
        self.assertGreater(json.loads(before.body)["all"]["triangles"], 0)
        self.replace("p.bin", bytes(len(stored)))
        after = server.get(target)
        self.assertEqual(json.loads(after.body)["all"]["triangles"], 0)
        self.assertNotEqual(after.headers["ETag"], before.headers["ETag"])
        self.replace("p.jsdtf", balls(2))
        self.assertEqual(server.json(target)["all"]["items"], 2)


if __name__ == "__main__":
    unittest.main()
