#!/usr/bin/python3
"""Solves an MPS file of `conelyap export` with SciPy's HiGHS.

    highs.py FILE.mps [highs|highs-ds|highs-ipm] [SECONDS]

SciPy has no MPS reader, so this reads the part of the format that the export uses. The time printed is that of the
solver alone, since HiGHS is not to blame for a reader in Python.
"""
import sys
import time
from array import array

import numpy
from scipy.optimize import linprog
from scipy.sparse import csr_matrix


def read_mps(path: str) -> dict:
    """Returns the arguments of linprog. Every unknown is free."""
    rows: dict[str, int] = {}
    columns: dict[str, int] = {}
    row_of, column_of, values = array("i"), array("i"), array("d")
    kinds, rhs, section = [], [], ""
    with open(path, encoding="ascii") as lines:
        for line in lines:
            words = line.split()
            if not line.startswith(" "):
                section = words[0]
            elif section == "COLUMNS":
                column_of.append(columns.setdefault(words[0], len(columns)))
                row_of.append(rows[words[1]])
                values.append(float(words[2]))
            elif section == "ROWS":
                rows[words[1]] = len(rows)
                kinds.append(words[0])
                rhs.append(0.0)
            elif section == "RHS":
                rhs[rows[words[1]]] = float(words[2])
    matrix = csr_matrix((values, (row_of, column_of)), shape=(len(rows), len(columns)))
    kind, bound = numpy.array(kinds), numpy.array(rhs)
    return {"c": matrix[kind == "N"].toarray()[0], "bounds": (None, None),
            "A_ub": matrix[kind == "L"], "b_ub": bound[kind == "L"],
            "A_eq": matrix[kind == "E"], "b_eq": bound[kind == "E"]}


def main(path: str, method: str = "highs", seconds: str = "inf") -> None:
    problem = read_mps(path)
    started = time.perf_counter()
    result = linprog(**problem, method=method, options={"time_limit": float(seconds)})
    print(f"seconds: {time.perf_counter() - started:.6f}")
    print(f"objective: {result.fun:.12e}" if result.success else result.message)


if __name__ == "__main__":
    if not 2 <= len(sys.argv) <= 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
