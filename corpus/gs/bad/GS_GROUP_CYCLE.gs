{"metadata": {"filetype": "mobius"}, "geometry": {"pointsets": []}, "semantics": {"collections": [{"name": "house", "collections": ["house"]}]}}
