"""bevelcad in FreeCAD: `make_pair(doc, teeth=(11, 27), module=3)`.

FreeCAD's Python may be as old as 3.8, and its numpy and OpenCASCADE are not bevelcad's. So this add-on imports only
the standard library and FreeCAD, and a worker process does the computing.
"""

from .client import BevelcadError
from .make import make_pair
from .members import make_body
from .pair import edit_pair, export_pair

__all__ = ["BevelcadError", "edit_pair", "export_pair", "make_body", "make_pair"]
