{"metadata": {"filetype": "gs-json"}}
