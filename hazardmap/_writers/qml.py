"""The parts of a QGIS style (QML) that vector and raster layers share."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from hazardmap._writers.painting import rgb

_QGIS_VERSION = "3.22.0"


def document(**attributes: str) -> Element:
    return Element("qgis", {"version": _QGIS_VERSION, **attributes})


def child(parent: Element, tag: str, /, **attributes: object) -> Element:
    return SubElement(parent, tag, {key: str(value) for key, value in attributes.items()})


def serialise(root: Element) -> str:
    indent(root, " ")
    return f"<!DOCTYPE qgis>\n{tostring(root, encoding='unicode')}\n"


def opaque(colour: str) -> str:
    """``#rrggbb`` as QGIS writes a colour."""
    return "{},{},{},255".format(*rgb(colour))
