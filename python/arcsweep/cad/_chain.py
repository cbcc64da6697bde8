"""Puts loose pieces in order."""

import numpy as np

from .._core import InputError
from ._piece import Piece


def chain(pieces: list[Piece]) -> list[Piece]:
    """The first piece in the file keeps its direction."""
    if not pieces:
        raise InputError("it has no line, arc, ellipse, spline or polyline; export the centre line as curves")
    tolerance = 1e-6 * np.ptp([point.xyz for piece in pieces for point in piece.points], axis=0).max()
    pieces = [piece for piece in pieces if any(point.distance(piece.points[0]) > tolerance for point in piece.points)]
    if not pieces:
        raise InputError("its curves have no length; check the export")
    ends = np.array([[end.xyz for end in piece.ends()] for piece in pieces])
    loose = np.arange(len(pieces)) > 0
    ordered = [pieces[0]]
    for side in (1, 0):
        tip = ends[0, side]
        while loose.any():
            gaps = np.where(loose[:, None], np.linalg.norm(ends - tip, axis=2), np.inf)
            touching = np.argwhere(gaps <= tolerance)
            if len(touching) > 1:
                raise InputError(
                    f"the curves branch or overlap at {tip.tolist()}; keep only the centre line, or choose its --layer"
                )
            if len(touching) == 0:
                break
            index, near = touching[0]
            ordered.insert(len(ordered) * side, pieces[index].reversed() if near == side else pieces[index])
            loose[index], tip = False, ends[index, 1 - near]
    if loose.any():
        where = ends[loose.argmax(), 0].tolist()
        raise InputError(
            f"the curve from {where} does not meet the others; close the gap, or choose the centre line's --layer"
        )
    return ordered
