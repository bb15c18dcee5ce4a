{
  "metadata": {"filetype": "mobius", "version": 1.0, "crs": {"epsg": 3857}, "location": "+48.2082+016.3738"},
  "skins": {"images": [], "textures": [], "materials": [{"color": 12303291}]},
  "geometry": {
    "pointsets": [
      [
        [[0, 0], [12, 0], [12, 9], [0, 9], [3, 2], [9, 2], [10, 5], [6, 7], [2, 5]],
        [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]
      ],
      [
        [[0, 0, 0], [4, 0, 0], [4, 0, 3], [0, 0, 3], [2, 0, 5]],
        [0, -1, 0, 14, 1, 0, 0, 2, 0, 0, 1, 0, 0, 0, 0, 1]
      ]
    ],
    "entities": [
      [[0, [1, 4]], [1, [0, 0], [0, 0, 1]], [2, [0, 2], [0, 0, 1]]],
      [
        [100, [[0, [1, 2]], [1, [1, 0]]], [1]],
        [100, [[1, 3], [1, 4], [1, 2]], 0],
        [121, [[0, 0], [0, 4], [0, 8], [0, 3]], [3]]
      ],
      [
        [200, [[[0, 0], [0, 1], [0, 2], [0, 3]], [[0, 4], [0, 5], [0, 6], [0, 7], [0, 8]]]],
        [200, [[[1, [0, 1, 2, 3]]]], []]
      ]
    ]
  },
  "semantics": {
    "attributes": [
      {"uuid": "a1", "name": "material", "topology": "faces", "values": [["stone", [0]], ["glass", [1]]]},
      {"uuid": "a2", "name": "kerb", "topology": "edges", "values": [[{"height": 0.12}, [[2, 0, 1, [0, -1]]]]]},
      {"uuid": "a3", "name": "tree", "topology": "points", "values": [["lime", [0, 3]], ["oak", [2]]]}
    ],
    "collections": [
      {"uuid": "c1", "name": "pool edge", "entities": [[2, 0, 1]], "properties": {"depth": 0.4}},
      {"uuid": "c2", "name": "pavilion", "entities": [[2, 1], [1, [0, 1]], [0, 1, -1]]},
      {"uuid": "c3", "name": "courtyard", "entities": [[2, 0]], "collections": ["pool edge", "pavilion"], "properties": {"open": true, "hours": [8, 20], "keeper": null}}
    ]
  }
}
