#!/usr/bin/python3
"""Writes large linear systems on the orthant, each as NAME.yaml with NAME.mtx.

dense-N   random, and unstable without its walls
ring-N    blocks of three states that no diagonal V serves, each coupled to its two neighbours
grid-N    a nine-point stencil on a square, which has a diagonal V but no dominant diagonal
"""
import argparse
import math
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse

# Each has a quadratic V with |P| <= 2 and V' <= -0.49 |x|^2, which outweighs a coupling of norm 0.1.
BLOCKS = np.array([[[-8, -6, 0], [5, -9, 5], [-2, -6, 2]], [[1, -3, -6], [5, -5, -1], [1, -6, -4]],
                   [[-9, 5, -8], [4, -5, 5], [-9, -7, 2]], [[1, -9, -4], [-5, -3, 5], [6, -1, -7]],
                   [[-7, 4, -8], [-8, 1, -8], [-9, -9, -9]], [[1, -6, -8], [-7, -9, -7], [6, 2, -8]]])


def dense(states: int, random: np.random.Generator) -> Any:
    """The shift falls short of the rightmost eigenvalue."""
    matrix = random.integers(-9, 10, (states, states))
    shift = (0.97 if states < 500 else 0.99) * np.linalg.eigvals(matrix).real.max()
    return matrix - round(shift) * np.eye(states)


def ring(states: int, random: np.random.Generator) -> Any:
    count = states // 3
    blocks = BLOCKS[random.integers(len(BLOCKS), size=count)] * random.integers(10, 31, (count, 1, 1)) / 10
    own = np.arange(count)
    rows = 3 * np.r_[own, own] + random.integers(3, size=2 * count)
    columns = np.r_[3 * np.roll(own, -1) + 1, 3 * np.roll(own, 1)]
    links = scipy.sparse.coo_matrix((random.choice([-0.05, 0.05], 2 * count), (rows, columns)), (3 * count,) * 2)
    order = random.permutation(3 * count)
    return (scipy.sparse.bsr_matrix((blocks, own, np.arange(count + 1))) + links).tocsr()[order][:, order]


def grid(states: int, random: np.random.Generator) -> Any:
    """-D (Q + N + S), with Q definite, N nonnegative and S skew, so that x' inv(D) x decreases."""
    side = math.isqrt(states)
    index = np.arange(side * side).reshape(side, side)
    cells = np.stack([index[:-1, :-1], index[1:, :-1], index[:-1, 1:], index[1:, 1:]], -1).reshape(-1, 4)
    root = random.integers(-3, 4, (len(cells), 4, 1))
    skew = random.integers(-4, 5, (len(cells), 4, 4))
    rivals = np.triu(random.integers(0, 15, skew.shape) * (random.random(skew.shape) < 0.15), 1)
    local = root * root.swapaxes(1, 2) + rivals + rivals.swapaxes(1, 2) + skew - skew.swapaxes(1, 2)
    places = (np.repeat(cells, 4, 1).ravel(), np.tile(cells, 4).ravel())
    stencil = scipy.sparse.coo_matrix((local.ravel(), places)) + scipy.sparse.eye(index.size) / 2
    return -scipy.sparse.diags(random.integers(1, 10, index.size).astype(float)) @ stencil


KINDS = {"dense": dense, "ring": ring, "grid": grid}


def write(folder: Path, name: str, seed: int) -> None:
    kind, _, states = name.partition("-")
    matrix = scipy.sparse.coo_matrix(KINDS[kind](int(states), np.random.default_rng(seed)))
    matrix.eliminate_zeros()
    scipy.io.mmwrite(folder / f"{name}.mtx", matrix, precision=6, symmetry="general")
    (folder / f"{name}.yaml").write_text(f"name: {name}\nA: {name}.mtx\n")


def system_name(text: str) -> str:
    kind, _, states = text.partition("-")
    if kind not in KINDS or not states.isdigit() or int(states) < 9:
        raise argparse.ArgumentTypeError(f"{text} is not dense-N, ring-N or grid-N, with N at least 9")
    return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="+", type=system_name, metavar="NAME", help="such as ring-3000")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for name in arguments.names:
        write(arguments.folder, name, arguments.seed)


if __name__ == "__main__":
    main()
