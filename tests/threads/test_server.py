"""Many clients at once, while the cache overflows and a file is replaced. Each gets the right reply."""

import random
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor

import support

sys.path.insert(0, str(support.SOURCE / "tests" / "programs/serve"))
import serving  # noqa: E402

CLIENTS = 8
REQUESTS = 150
NAMES = ["a/sample.sdtf", "b.sdtf", "c.sdtf", "d.sdtf"]


class Load(serving.Case):
    def check(self, server, dice):
        name = dice.choice(NAMES)
        kind = dice.randrange(12)
        if kind == 0:
            self.assertEqual(server.get(f"/files/{name}").body, serving.SAMPLE)
        elif kind == 1:
            first = dice.randrange(60_000)
            reply = server.get(f"/api/{name}/views/0", Range=f"bytes={first}-{first + 99}")
            self.assertEqual(reply.body, serving.PLAIN[first:first + 100])
        elif kind == 2:
            self.assertEqual(server.get(f"/api/{name}/views/1").body, serving.TEXT)
        elif kind == 3:
            self.assertEqual(server.get(f"/api/{name}/views/1", Accept_Encoding="gzip").body, serving.ZIPPED)
        elif kind == 4:
            items = server.entries(f"/api/{name}/items?limit=2", "items")
            self.assertEqual([item["item"] for item in items], [0, 1, 2, 3, 0, 4])
        elif kind == 5:
            server.error(f"/api/{name}/views/3", 404)
        elif kind == 6:
            self.assertIn(b"b.sdtf", server.get("/api/").body)
        elif kind == 7:
            server.begin(f"/files/{name}").close()
        elif kind == 8:
            items = server.entries(f"/api/{name}/items?text=walls&limit=1", "items")
            self.assertEqual([item["item"] for item in items], [0, 0])
        elif kind == 9:
            reply = server.get(f"/api/{name}/page/batches?limit={dice.randrange(1, 9)}")
            self.assertTrue(reply.body.startswith(bytes(12)) and b'"origin":[1,2,3]' in reply.body)
        elif kind == 10:
            self.assertEqual(server.get(f"/api/{name}/geometry.glb").body[:4], b"glTF")
        else:
            self.assertIn(server.json("/api/changing.sdtf/items/0")["value"], range(REQUESTS))

    def test_clients_get_the_right_replies(self):
        for name in NAMES:
            self.put(name, serving.SAMPLE)
        self.put("changing.sdtf", serving.with_value(0))
        server = self.serve("--threads", 3, "--cache-files", 3, "--geometry-memory", "4K", "--log")

        def client(seed):
            dice = random.Random(seed)
            for turn in range(REQUESTS):
                self.check(server, dice)
                if seed == 0:
                    self.replace("changing.sdtf", serving.with_value(turn))

        with ThreadPoolExecutor(CLIENTS) as pool:
            list(pool.map(client, range(CLIENTS)))
        server.stop()


if __name__ == "__main__":
    unittest.main()
