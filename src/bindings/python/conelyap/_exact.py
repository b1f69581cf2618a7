"""Python's numbers, expressions and matrices as the text that the program reads exactly."""
from __future__ import annotations

import numbers
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

SYMPY_NAMES = {"Max": "max", "Min": "min", "Abs": "abs"}


def is_sympy(value: Any) -> bool:
    return hasattr(value, "free_symbols")


def is_sparse(value: Any) -> bool:
    return hasattr(value, "tocoo")


def _sympy_text(expression: Any) -> str:
    import sympy

    if isinstance(expression, sympy.Poly):
        expression = expression.as_expr()
    if isinstance(expression, sympy.Equality):
        return f"{_sympy_text(expression.lhs)} = {_sympy_text(expression.rhs)}"
    # These would print as other things: E and I as the user's own names, and the symbol "a-b" as a difference.
    for atom in expression.atoms(sympy.NumberSymbol, type(sympy.I)):
        raise ValueError(f"{atom} in {expression} is not a rational number")
    for atom in expression.atoms(sympy.Symbol):
        if not atom.name.isidentifier():
            raise ValueError(f"the symbol '{atom}' needs a name of letters, digits and _")

    class Printer(sympy.StrPrinter):
        def _print_Float(self, number: Any) -> str:
            return repr(float(number)) if number._prec == 53 else super()._print_Float(number)

        def _print_Pow(self, power: Any, rational: bool = False) -> str:
            return f"1/({self._print(1 / power)})" if power.exp.is_negative else super()._print_Pow(power)

        def _print_kink(self, call: Any) -> str:
            return f"{SYMPY_NAMES[type(call).__name__]}({self.stringify(call.args, ', ')})"

        _print_Max = _print_Min = _print_Abs = _print_kink

    return str(Printer().doprint(expression))


def scalar_text(value: Any) -> str:
    """str() of a float, NumPy's included, is the shortest decimal that rounds to it at its own precision."""
    if is_sympy(value):
        return _sympy_text(value)
    if isinstance(value, (bool, np.bool_)):
        return str(int(value))
    if isinstance(value, np.floating):  # whatever the print options
        return np.format_float_scientific(value, trim="-") if value.itemsize != 8 else repr(float(value))
    if isinstance(value, (str, numbers.Real, Decimal)):
        return str(value)
    raise ValueError(f"{value!r} is not a real number, a string or a SymPy expression")


def write_matrix_market(path: Path, matrix: Any) -> None:
    """Takes a SciPy sparse matrix, or a NumPy array of numbers with two dimensions."""
    if is_sparse(matrix):
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        layout, sizes = "coordinate", (*entries.shape, entries.nnz)
        lines = (f"{i + 1} {j + 1} {scalar_text(x)}\n"
                 for i, j, x in zip(entries.row.tolist(), entries.col.tolist(), entries.data))
    else:
        layout, sizes = "array", matrix.shape
        values = np.asarray(matrix).ravel(order="F")
        lines = (f"{text}\n" for text in (map(repr, values.tolist()) if values.dtype == np.float64
                                          else map(scalar_text, values)))
    with path.open("w") as file:
        file.write(f"%%MatrixMarket matrix {layout} real general\n{' '.join(map(str, sizes))}\n")
        file.writelines(lines)
