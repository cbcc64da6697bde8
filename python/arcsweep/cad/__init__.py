"""Centre lines from CAD files, as the [[curve]] tables of a study."""

import os
from pathlib import Path
from typing import Any

from .. import _toml
from .._core import InputError
from ._chain import chain
from ._geomdl import read_geomdl

__all__ = ["read", "to_toml"]


def read(path: str | os.PathLike[str], *, layer: str | None = None, reverse: bool = False) -> list[dict[str, Any]]:
    """The pieces of the one centre line in a .dxf file or a geomdl .json file, ordered and turned to meet."""
    path = Path(path)
    try:
        if path.suffix.lower() == ".dxf":
            from ._dxf import read_dxf

            pieces = read_dxf(path, layer)
        elif path.suffix.lower() == ".json":
            pieces = read_geomdl(path)
        else:
            raise InputError("this is neither a .dxf nor geomdl's .json; export the centre line as one of those")
        ordered = chain(pieces)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return [piece.table() for piece in ([piece.reversed() for piece in ordered[::-1]] if reverse else ordered)]


def to_toml(tables: list[dict[str, Any]]) -> str:
    header = "[curve]\n" if len(tables) == 1 else "[[curve]]\n"
    return "\n".join(header + _toml.entries(table) for table in tables)
