"""Reads and writes sdTF, the format in which Grasshopper and ShapeDiver exchange trees of data.

`open` gives an Asset, whose `table` goes to pyarrow, pandas, Polars and DuckDB. `write` makes an asset of lists, trees
or a data frame. `read_dask` makes one Dask data frame of many assets. `Model` builds and edits gs-JSON.
"""

from ._asset import Asset, Item, Node, View
from ._cells import Value
from ._dask import read_dask
from ._errors import Error, Note
from ._model import Model
from ._native import version as __version__
from ._open import open
from ._shapes import Shape
from ._table import Table
from ._write import write

__all__ = ["Asset", "Error", "Item", "Model", "Node", "Note", "Shape", "Table", "Value", "View", "__version__",
           "open", "read_dask", "write"]
