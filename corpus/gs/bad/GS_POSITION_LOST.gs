{"metadata": {"filetype": "gs-json"}, "geom": {"points": [[1, 2], [null, [0, 0, 0], [null, 0, 0]]], "objs": []}}
