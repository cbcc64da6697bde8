import json
from pathlib import Path

from .._core import InputError
from ._piece import Piece


def read_geomdl(path: Path) -> list[Piece]:
    try:
        shape = json.loads(path.read_bytes())["shape"]
        if shape["type"] != "curve":
            raise InputError(f"its shape's type is {shape['type']!r}, not 'curve'; export a curve")
        return [
            Piece.of(
                curve["degree"],
                curve["control_points"]["points"],
                curve["knotvector"],
                curve["control_points"].get("weights", ()),
            )
            for curve in shape["data"]
        ]
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError, OSError) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else error
        raise InputError(
            f"cannot read it as geomdl's JSON ({cause}); write it with geomdl.exchange.export_json"
        ) from error
