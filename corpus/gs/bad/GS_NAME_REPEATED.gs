{"metadata": {"filetype": "mobius"}, "geometry": {"pointsets": []}, "semantics": {"collections": [{"name": "roof"}, {"name": "roof"}]}}
