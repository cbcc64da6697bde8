"""Writes dicts as TOML. The usual writers move sub-tables to the end, which would reorder a sweep's dimensions."""

import json
import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._core import InputError


def _key(name: object) -> str:
    return name if isinstance(name, str) and re.fullmatch(r"[\w-]+", name, re.ASCII) else inline(str(name))


def inline(value: object) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if isinstance(value, bool | str):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, int | float):
        return repr(value)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(name)} = {inline(item)}" for name, item in value.items()) + " }"
    if isinstance(value, list | tuple | range):
        return "[" + ", ".join(map(inline, value)) + "]"
    raise InputError(f"a study cannot hold {value!r}; use numbers, strings, lists, arrays and dicts")


def entries(table: Mapping[str, Any]) -> str:
    return "".join(f"{_key(name)} = {inline(value)}\n" for name, value in table.items())


def document(study: Mapping[str, Any]) -> str:
    tables = {name: value for name, value in study.items() if isinstance(value, Mapping)}
    text = entries({name: value for name, value in study.items() if name not in tables})
    return text + "".join(f"\n[{_key(name)}]\n{entries(table)}" for name, table in tables.items())
