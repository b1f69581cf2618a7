"""A result file. The program checks it, draws it, and writes its V as Python."""
from __future__ import annotations

import html
import json
import os
import tempfile
import warnings
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from . import _program


class Cell(NamedTuple):
    """The verdict holds for all values of the parameters in the box."""
    box: dict[str, tuple[Fraction, Fraction]]
    verdict: str


class Rate(NamedTuple):
    """Proved bounds on the worst decay rate, which is negative for growth. None where there is no proof."""
    lower: Fraction | None
    upper: Fraction | None


def _fraction(text: str | None) -> Fraction | None:
    return None if text is None else Fraction(text)


class Result:
    """What solve, check, map, rate or load gives. `data` is the whole JSON, and print() shows the program's text."""

    def __init__(self, content: bytes, text: str = "") -> None:
        self.data: dict[str, Any] = json.loads(content)
        if not isinstance(self.data, dict) or "format" not in self.data:
            raise ValueError("this is not a result of conelyap")
        self.text = text
        self._content = content
        self._names: dict[str, Any] | None = None

    @property
    def verdict(self) -> str | None:
        """'stable', 'unstable', 'not-attractive' or 'unknown'. A map has its verdicts in `cells`."""
        return self.data.get("verdict")

    @property
    def scope(self) -> str | None:
        """For 'stable': 'global', or 'local' on the region where V <= level."""
        return self.data.get("rate", self.data).get("scope")

    @property
    def status(self) -> str | None:
        """After check: 'proved', 'refuted' or 'undecided'."""
        return self.data.get("candidate", {}).get("status")

    @property
    def level(self) -> Fraction | None:
        return _fraction(self.data.get("lyapunov", {}).get("level"))

    @property
    def cells(self) -> list[Cell]:
        """Of a map. They tile its box."""
        return [Cell({name: (Fraction(low), Fraction(high)) for name, (low, high) in cell["box"].items()},
                     cell["verdict"]) for cell in self.data.get("cells", [])]

    @property
    def rate(self) -> Rate | None:
        bounds = self.data.get("rate")
        return None if bounds is None else Rate(_fraction(bounds.get("lower")), _fraction(bounds.get("upper")))

    @property
    def M(self) -> Fraction | None:
        """Of a rate: |x(t)| <= M exp(-rate.lower t) |x(0)|."""
        return _fraction(self.data.get("rate", {}).get("M"))

    @property
    def variables(self) -> list[str]:
        """The result of a large system leaves the default names out."""
        return list(self.data["system"].get("variables") or self._definitions()["variables"])

    @property
    def equilibrium(self) -> np.ndarray[Any, Any] | None:
        return self._array("equilibrium")

    @property
    def witness(self) -> np.ndarray[Any, Any] | None:
        """The direction of a ray that grows or rests, or a point where the instability function is negative."""
        return self._array("witness")

    @property
    def P(self) -> Any:
        """The symmetric matrix with V(x) = z'Pz for z = x - equilibrium, if V has that form.

        One that is too large for an array comes as a sparse matrix, and needs SciPy.
        """
        rows = self._definitions().get("P_rows")
        if "P" in self._definitions() or rows is None:
            return self._array("P")
        from scipy.sparse import csr_matrix

        columns, values = (np.concatenate(parts) for parts in zip(*rows))
        starts = np.cumsum([0, *(len(row[0]) for row in rows)])
        return csr_matrix((values.astype(float), columns.astype(int), starts), shape=(len(rows), len(rows)))

    def V(self, x: Any) -> Any:
        """The Lyapunov function at a point, or at each point along the last axis of an array."""
        return self._evaluate("V", x)

    def W(self, x: Any) -> Any:
        """Likewise the instability function."""
        return self._evaluate("W", x)

    def attracted(self, x: Any) -> Any:
        """Whether the proof covers the trajectory from x. It is evaluated in floating point."""
        return self._evaluate("attracted", x)

    def verify(self) -> bool:
        """Checks the proof again, in exact arithmetic. A rejection gives False, and its reason as a warning."""
        try:
            self._run("verify")
        except _program.Rejected as rejection:
            warnings.warn(str(rejection), stacklevel=2)
            return False
        return True

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the JSON, by rename."""
        target = Path(path).resolve()
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            draft = Path(folder, target.name)
            draft.write_bytes(self._content)
            draft.replace(target)

    def report(self, path: str | os.PathLike[str] | None = None) -> str:
        """Writes .html, .svg, .tex, .m, .py or a map's .csv, and gives the text. Without a path it gives the page."""
        if path is None:
            return self._report(".html")
        self._run("report", f"--output={os.fspath(path)}")
        return Path(path).read_text(encoding="utf-8")

    def _run(self, command: str, *options: str) -> None:
        with tempfile.TemporaryDirectory(prefix="conelyap-") as folder:
            file = Path(folder, "result.json")
            file.write_bytes(self._content)
            try:
                _program.run([command, str(file), *options])
            except (ValueError, _program.Rejected) as error:
                raise type(error)(str(error).replace(f"{file}: ", "")) from None

    def _report(self, ending: str) -> str:
        with tempfile.TemporaryDirectory(prefix="conelyap-") as folder:
            return self.report(Path(folder, "report" + ending))

    def _definitions(self) -> dict[str, Any]:
        """The program writes these only for a proof that it accepts."""
        if self._names is None:
            names: dict[str, Any] = {}
            if "cells" not in self.data:
                exec(self._report(".py"), names)
            self._names = names
        return self._names

    def _array(self, name: str) -> np.ndarray[Any, Any] | None:
        value = self._definitions().get(name)
        return None if value is None else np.array(value, dtype=float)

    def _evaluate(self, name: str, x: Any) -> Any:
        function, n = self._definitions().get(name), len(self.variables)
        if function is None:
            raise ValueError(f"{self!r} has no {name}")
        points = np.asarray(x, dtype=float)
        if points.shape == (n, 1):
            points = points[:, 0]
        if points.shape[-1:] != (n,):
            raise ValueError(f"a point has {n} entries, but x has the shape {points.shape}")
        values = [function(point) for point in points.reshape(-1, n).tolist()]
        return values[0] if points.ndim == 1 else np.reshape(values, points.shape[:-1])

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_names": None}

    def __repr__(self) -> str:
        if "cells" in self.data:
            return f"<conelyap map of {len(self.data['cells'])} cells>"
        if self.rate:
            return f"<conelyap rate from {self.rate.lower} to {self.rate.upper}>"
        return f"<conelyap result: {', '.join(filter(None, [self.status, self.verdict, self.scope]))}>"

    def __str__(self) -> str:
        return self.text.rstrip() or repr(self)

    def _repr_html_(self) -> str:
        """A frame keeps the page's style out of the notebook."""
        page = html.escape(self.report())
        return f'<iframe sandbox style="width:100%;height:44em;border:0" srcdoc="{page}"></iframe>'
