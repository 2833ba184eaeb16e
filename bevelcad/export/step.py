"""STEP files: each part in its own frame, and the named assembly in mesh."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from bevelcad.errors import BuildError
from bevelcad.solid.assembly import COLOURS, pinion_location
from bevelcad.solid.sector import Sector
from bevelcad.solid.shape import check, member_shape
from bevelcad.synthesis.gearset import Gearset

# These are global in OpenCASCADE, and a host program may have set others.
_SETTINGS = {"write.step.unit": "MM", "xstep.cascade.unit": "MM", "write.surfacecurve.mode": "On"}


def write(gearset: Gearset, sectors: list[Sector], folder: Path) -> None:
    shapes = {m.name: member_shape(m, sector) for m, sector in zip(gearset.members, sectors, strict=True)}
    for name, shape in shapes.items():
        check(shape, name)
        document = _document()
        _add_part(document, name, shape)
        _save(document, folder / f"{name}.step")

    document = _document()
    tool = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    pair = tool.NewShape()
    _name(pair, "pair")
    for name, location in (("pinion", pinion_location(gearset.meshing)), ("gear", TopLoc_Location())):
        _name(tool.AddComponent(pair, _add_part(document, name, shapes[name]), location), name)
    tool.UpdateAssemblies()
    _save(document, folder / "pair.step")


def _document() -> TDocStd_Document:
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    return document


def _name(label: Any, name: str) -> None:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(name))


def _add_part(document: TDocStd_Document, name: str, shape: Any) -> Any:
    label = XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).AddShape(shape, False)
    _name(label, name)
    colour = Quantity_Color(*COLOURS[name], Quantity_TOC_sRGB)
    XCAFDoc_DocumentTool.ColorTool_s(document.Main()).SetColor(label, colour, XCAFDoc_ColorSurf)
    return label


def _save(document: TDocStd_Document, path: Path) -> None:
    """Python writes the bytes, because it reports a full disk and takes any path."""
    writer, stream = STEPCAFControl_Writer(), io.BytesIO()
    with _quiet_and_in_mm():
        done = writer.Transfer(document) and writer.WriteStream(stream) == IFSelect_RetDone
    if not done:
        raise BuildError(f"OpenCASCADE could not translate {path.name}.")
    path.write_bytes(stream.getvalue())


@contextmanager
def _quiet_and_in_mm() -> Iterator[None]:
    printers = [(printer, printer.GetTraceLevel()) for printer in Message.DefaultMessenger_s().Printers()]
    before = {key: Interface_Static.CVal_s(key) for key in _SETTINGS}
    for printer, _ in printers:
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    for key, value in _SETTINGS.items():
        Interface_Static.SetCVal_s(key, value)
    try:
        yield
    finally:
        for printer, level in printers:
            printer.SetTraceLevel(level)
        for key, value in before.items():
            Interface_Static.SetCVal_s(key, value)
