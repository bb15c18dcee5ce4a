{"metadata": {"filetype": "gs-json"}, "geom": {"points": [[1, 2, 3], [null, [0, 0, 0], [1, 0, 0], [0, 1, 0]]], "objs": [[[], [[0, 1, 2, -1]], [200]]]}, "groups": [{"name": "roof"}, {"name": "roof"}]}
