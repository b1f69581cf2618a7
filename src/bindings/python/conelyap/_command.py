"""Keyword arguments as a system file and a command line."""
from __future__ import annotations

import difflib
import json
import os
import re
import tempfile
from pathlib import Path
from typing import Any, Mapping

import numpy as np

from . import _program
from ._exact import is_sparse, is_sympy, scalar_text, write_matrix_market

SYSTEM_KEYS = ("name", "variables", "parameters", "a", "b", "f", "modes", "cone", "constraints", "reflection",
               "complementarity", "equilibrium", "search")
MATRIX_KEYS = ("A", "B", "C", "D", "F", "rays", "reflection", "b", "c")
VECTOR_KEYS = ("variables", "f", "b", "c", "constraints", "equilibrium", "from")
RANGE_OPTIONS = ("r", "degree", "depth", "enlarge", "vary")
MOST_INLINE_ENTRIES = 400


def _is_system_key(key: str) -> bool:
    """A misspelt key counts too, so that the program can suggest the right one."""
    return key.lower() in SYSTEM_KEYS or (len(key) > 5 and bool(difflib.get_close_matches(key, SYSTEM_KEYS, 1, 0.8)))


def _is_sequence(value: Any) -> bool:
    return isinstance(value, (list, tuple, range)) or len(getattr(value, "shape", ())) > 0


def _items(value: Any, key: str) -> list[Any]:
    """The entries of a vector, which may come as a row or a column, or else the rows of a matrix."""
    if is_sparse(value):
        value = value.toarray()
    elif is_sympy(value):
        value = np.array(value.tolist(), dtype=object)
    if isinstance(value, (list, tuple, range)):
        return list(value)
    array = np.asanyarray(value) if np.ma.isMaskedArray(value) else np.asarray(value)
    return list(array.ravel() if key in VECTOR_KEYS and array.ndim == 2 and 1 in array.shape else array)


def option_text(name: str, value: Any, inner: bool = False) -> str:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if not _is_sequence(value):
        return scalar_text(value)
    if isinstance(value, range) and value and value.step == 1 and name in RANGE_OPTIONS:
        return f"{value[0]}:{value[-1]}"
    items = _items(value, name)
    is_pair = inner or (name in RANGE_OPTIONS and not any(_is_sequence(x) or ":" in str(x) for x in items))
    return (":" if is_pair else ",").join(option_text(name, item, True) for item in items)


class Command:
    """One run of the program, with a folder for its files that lasts as long as the `with` block."""

    def __init__(self, name: str, system: Any, keywords: Mapping[str, Any]) -> None:
        self.name = name
        given = {key: value for key, value in keywords.items() if value is not None}
        self.keys = {key: value for key, value in given.items() if _is_system_key(key)}
        self.options = {key.replace("_", "-"): value for key, value in given.items() if key not in self.keys}
        self.file = os.fspath(system) if isinstance(system, (str, os.PathLike)) else None
        self.matrix_files: dict[str, str] = {}
        if "output" in self.options:
            raise ValueError("there is no keyword 'output'; call save() on the result")
        if self.file is not None and self.keys:
            raise ValueError(f"'{next(iter(self.keys))}' cannot be added to a system file; "
                             "set={'k': 3} changes a parameter")
        if self.file is None and system is not None:
            if "A" in self.keys:
                raise ValueError("A is given twice")
            self.keys["A"] = system
        if isinstance(self.keys.get("f"), Mapping) and "variables" not in self.keys:
            self.keys.update(variables=list(self.keys["f"]), f=list(self.keys["f"].values()))

    def __enter__(self) -> Command:
        self._scratch = tempfile.TemporaryDirectory(prefix="conelyap-")
        self.folder = Path(self._scratch.name)
        return self

    def __exit__(self, *exception: object) -> None:
        self._scratch.cleanup()

    def _matrix_file(self, key: str, ending: str) -> Path:
        path = self.folder / f"matrix-{len(self.matrix_files)}{ending}"
        self.matrix_files[str(path)] = key
        return path

    def _plain(self, key: str, value: Any) -> Any:
        """What JSON can hold. Large, sparse and labelled matrices go into files of their own."""
        if isinstance(value, Mapping):
            return {scalar_text(inner): self._plain(str(inner), item) for inner, item in value.items()}
        if isinstance(value, os.PathLike) or (isinstance(value, str) and key in MATRIX_KEYS
                                              and os.path.isfile(re.sub(r":\w+$", "", value))):
            return os.path.abspath(value)
        if not _is_sequence(value):
            return value if isinstance(value, bool) and key else scalar_text(value)
        if key in MATRIX_KEYS and key not in VECTOR_KEYS:
            if hasattr(value, "columns") and any(isinstance(label, str) for label in value.columns):
                path = self._matrix_file(key, ".csv")
                value.to_csv(path, index=any(isinstance(label, str) for label in value.index))
                return str(path)
            if is_sparse(value) or (type(value) in (np.ndarray, np.matrix) and value.ndim == 2
                                    and value.dtype.kind in "biuf" and value.size > MOST_INLINE_ENTRIES):
                path = self._matrix_file(key, ".mtx")
                write_matrix_market(path, value)
                return str(path)
        return [self._plain("", item) for item in _items(value, key)]

    def _write_system(self) -> str:
        """One key on each line, so that a line in a message tells the keyword."""
        lines = [f"{json.dumps(key)}: {json.dumps(self._plain(key, value), ensure_ascii=False)}"
                 for key, value in self.keys.items()]
        path = self.folder / "system.json"
        path.write_text("{" + ",\n".join(lines) + "}\n", encoding="utf-8")
        return str(path)

    def _option_words(self, name: str, value: Any) -> list[str]:
        if isinstance(value, (bool, np.bool_)):
            return [f"--{name}"] if value else []
        if isinstance(value, Mapping):
            return [f"--{name}={scalar_text(key)}={option_text(name, item)}" for key, item in value.items()]
        if name == "candidate" and _is_sequence(value):
            matrix = self._plain("A", value)
            value = matrix if isinstance(matrix, str) else "[" + "; ".join(", ".join(row) for row in matrix) + "]"
        return [f"--{name}={option_text(name, value)}"]

    def _in_terms_of_keywords(self, message: str) -> str:
        keys = list(self.keys)
        message = re.sub(re.escape(str(self.folder / "system.json")) + r"(?::(\d+)(?::\d+)?)?: ",
                         lambda found: f"{keys[int(found[1]) - 1]}: " if found[1] and keys else "", message)
        for path, key in self.matrix_files.items():
            message = re.sub(re.escape(path) + r"(:\d+)*", key, message)
        return message

    def run(self, ranks: int = 1, may_reject: bool = False) -> tuple[bytes, str]:
        """Gives the file that the command writes, and its text."""
        output = self.folder / ("output.csv" if self.name == "simulate" else "output.json")
        words = [word for name, value in self.options.items() for word in self._option_words(name, value)]
        system = self._write_system() if self.file is None else self.file
        try:
            text = _program.run([self.name, *words, "-o", str(output), "--", system], ranks,
                                not self.options.get("quiet", True), may_reject)
        except ValueError as error:
            raise ValueError(self._in_terms_of_keywords(str(error))) from None
        return output.read_bytes(), text
