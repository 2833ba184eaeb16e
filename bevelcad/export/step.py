"""STEP files: each part in its own frame, and the named assembly in mesh."""

import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPConstruct import STEPConstruct
from OCP.TCollection import TCollection_ExtendedString, TCollection_HAsciiString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_FACE
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from bevelcad.contact.differential import placements
from bevelcad.errors import BuildError
from bevelcad.solid.assembly import COLOURS, pinion_location, turned_by
from bevelcad.solid.holes import within
from bevelcad.solid.naming import face_names
from bevelcad.solid.sector import Sector
from bevelcad.solid.shape import check, delivered, member_shape
from bevelcad.synthesis.gearset import Gearset

# These are global in OpenCASCADE, and a host program may have set others.
_SETTINGS = {"write.step.unit": "MM", "xstep.cascade.unit": "MM", "write.surfacecurve.mode": "Off"}


@dataclass(frozen=True)
class Product:
    """A part in a STEP file, with names for some faces by their place in the solid."""

    name: str
    member: str  # which gives its colour
    shape: Any
    faces: Mapping[int, str] = field(default_factory=dict)


Component = tuple[str, Product, TopLoc_Location]


def write(gearset: Gearset, sectors: list[Sector], folder: Path) -> None:
    design, products = gearset.design, {}
    for member, sector in zip(gearset.members, sectors, strict=True):
        shape = member_shape(member, sector)
        check(shape, member.name)
        product = Product(f"{design.name} {member.name}", member.name, shape, face_names(shape, member, sector))
        write_part(replace(product, shape=delivered(shape, member.body)), folder / f"{member.name}.step")
        products[member.name] = product
    places = {"pinion": pinion_location(gearset.meshing), "gear": TopLoc_Location()}
    write_assembly(design.name, [(name, products[name], at) for name, at in places.items()], folder / "pair.step")
    if design.planets:
        placed = placements(gearset.meshing, design.planets)
        components = [(name, products[member], turned_by(rotation)) for name, member, rotation in placed]
        write_assembly(f"{design.name} differential", components, folder / "differential.step")


def write_part(product: Product, path: Path) -> None:
    document = _document()
    _add_part(document, product)
    _save(document, [product], path)


def write_assembly(name: str, components: Sequence[Component], path: Path) -> None:
    """A product that stands in several places is written once."""
    document = _document()
    tool = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    whole = tool.NewShape()
    _name(whole, name)
    products = {product.name: product for _, product, _ in components}
    labels = {key: _add_part(document, product) for key, product in products.items()}
    for component, product, location in components:
        _name(tool.AddComponent(whole, labels[product.name], location), component)
    tool.UpdateAssemblies()
    _save(document, products.values(), path)


def _document() -> TDocStd_Document:
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    return document


def _name(label: Any, name: str) -> None:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(_encoded(name)))


def _encoded(text: str) -> str:
    """ISO 10303-21 strings are ASCII. Its escape also keeps a user's backslash from being read as one."""
    return re.sub(r"[^ -\[\]-~]+", lambda run: f"\\X2\\{run[0].encode('utf-16-be').hex().upper()}\\X0\\", text)


def _add_part(document: TDocStd_Document, product: Product) -> Any:
    label = XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).AddShape(product.shape, False)
    _name(label, product.name)
    colour = Quantity_Color(*COLOURS[product.member], Quantity_TOC_sRGB)
    XCAFDoc_DocumentTool.ColorTool_s(document.Main()).SetColor(label, colour, XCAFDoc_ColorSurf)
    return label


def _name_faces(writer: STEPCAFControl_Writer, product: Product) -> None:
    process, faces = writer.ChangeWriter().WS().TransferWriter().FinderProcess(), within(product.shape, TopAbs_FACE)
    for index, name in product.faces.items():
        STEPConstruct.FindEntity_s(process, faces[index]).SetName(TCollection_HAsciiString(name))


def _save(document: TDocStd_Document, products: Iterable[Product], path: Path) -> None:
    """Python writes the bytes, because it reports a full disk and takes any path."""
    writer, stream = STEPCAFControl_Writer(), io.BytesIO()
    with _quiet_and_in_mm():
        done = writer.Transfer(document)
        for product in products if done else ():
            _name_faces(writer, product)
        done = done and writer.WriteStream(stream) == IFSelect_RetDone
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
