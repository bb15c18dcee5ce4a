{"metadata": {"filetype": "mobius"}, "geometry": {"pointsets": [[[[0, 0], [0, 0]]]]}, "semantics": {"collections": [{"name": "some", "entities": [[0, 0, [0, 2]]]}]}}
