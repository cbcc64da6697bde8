import codecs
import io
import math
from pathlib import Path
from typing import Any

from ezdxf.disassemble import recursive_decompose
from ezdxf.document import Drawing
from ezdxf.filemanagement import dxf_stream_info, read, readfile
from ezdxf.lldxf.const import DXFError
from ezdxf.math import ConstructionEllipse, rational_bspline_from_ellipse

from .._core import InputError
from ._piece import Piece

_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HELIX", "LWPOLYLINE", "POLYLINE", "INSERT")


def _pieces_of(entity: Any) -> list[Piece]:
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return [Piece.of(1, [dxf.start, dxf.end], [0, 0, 1, 1])]
    if kind in ("ARC", "CIRCLE"):
        angles = (dxf.start_angle, dxf.end_angle) if kind == "ARC" else (0, 360)
        return [_conic(ConstructionEllipse.from_arc(dxf.center, dxf.radius, dxf.extrusion, *angles))]
    if kind == "ELLIPSE":
        return [_conic(entity.construction_tool())]
    if kind in ("SPLINE", "HELIX"):
        if entity.closed and not entity.control_point_count():
            raise InputError(
                "a closed spline has only fit points, which CAD programs read differently; save it with control points"
            )
        return [Piece.of_spline(entity.construction_tool())]
    if kind == "INSERT":
        return [piece for part in recursive_decompose([entity]) for piece in _pieces_of(part)]
    if kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh):
        return []
    if kind == "POLYLINE" and dxf.flags & entity.SPLINE_FIT_VERTICES_ADDED:
        raise InputError("a polyline is smoothed as a spline; convert it to a SPLINE")
    return [piece for part in entity.virtual_entities() for piece in _pieces_of(part)] if kind in _CURVES else []


def _conic(ellipse: ConstructionEllipse) -> Piece:
    return Piece.of_spline(
        rational_bspline_from_ellipse(ellipse, segments=math.ceil(ellipse.param_span / (math.pi / 2) - 1e-9))
    )


def _load(path: Path) -> Drawing:
    """ezdxf alone refuses a byte-order mark, and spaces at the ends of lines."""
    data = path.read_bytes()
    if data.startswith(b"AutoCAD Binary DXF"):
        return readfile(path)

    def stream(encoding: str) -> io.StringIO:
        lines = io.StringIO(data.decode(encoding, "surrogateescape"), newline=None)
        return io.StringIO("".join(line.rstrip(" \t\n") + "\n" for line in lines))

    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return read(stream("utf-16"))
    if data.startswith(codecs.BOM_UTF8):
        return read(stream("utf-8-sig"))
    return read(stream(dxf_stream_info(stream("ascii")).encoding))


def read_dxf(path: Path, layer: str | None) -> list[Piece]:
    try:
        curves = [entity for entity in _load(path).modelspace() if entity.dxftype() in _CURVES]
        layers = sorted({entity.dxf.layer for entity in curves})
        if layer is not None and layer.casefold() not in map(str.casefold, layers):
            raise InputError(f"the layer {layer!r} has no curves; choose from {', '.join(layers)}")
        chosen = [entity for entity in curves if layer is None or entity.dxf.layer.casefold() == layer.casefold()]
        return [piece for entity in chosen for piece in _pieces_of(entity)]
    except InputError:
        raise
    except (DXFError, OSError, ValueError, ArithmeticError, IndexError, StopIteration) as error:
        cause = str(error) or "it ends too early"
        raise InputError(f"cannot read it as DXF ({cause}); check the name, or export it again") from error
