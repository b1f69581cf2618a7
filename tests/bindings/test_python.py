"""The Python package, on the program that $CONELYAP names."""
import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
import pandas
import scipy.sparse
import sympy

import conelyap

PLANT = [[-1, -2], [-1, -1]]
ROTATIONS = "f=['x2', '-x1', '2*x4', '-2*x3', '3*x6', '-3*x5'], cone='free', degree=(2, 40)"


class Case(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def assert_is_about(self, result: conelyap.Result, system: str) -> None:
        """The checker compares the two systems exactly."""
        result.save("result.json")
        Path("system.yaml").write_text(system)
        done = subprocess.run([os.environ["CONELYAP"], "verify", "result.json", "--system", "system.yaml"],
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)


class Input(Case):
    def test_every_kind_of_matrix_gives_the_same_exact_system(self) -> None:
        floats = np.array([[-0.1, 0.0], [1e-7, -2.5]])
        Path("plant's file.csv").write_text("-0.1,0\n1e-7,-2.5\n")
        for matrix in [floats, floats.tolist(), floats.astype(np.float32), scipy.sparse.csc_matrix(floats),
                       scipy.sparse.coo_matrix(([-0.1, 1e-7, -2, -0.5], ([0, 1, 1, 1], [0, 0, 1, 1]))),
                       [[Fraction(-1, 10), 0], ["1/10000000", Decimal("-2.5")]], "[-0.1 0; 1e-7 -2.5]",
                       sympy.Matrix([[-0.1, 0], [sympy.Rational(1, 10**7), -2.5]]), "plant's file.csv",
                       pandas.DataFrame(floats), pandas.DataFrame(floats, ["x1", "x2"], ["x1", "x2"])]:
            with self.subTest(matrix=matrix):
                self.assert_is_about(conelyap.solve(A=matrix), "A: [[-1/10, 0], [1/10000000, -5/2]]")

    def test_matrix_that_goes_through_a_file_keeps_its_rows_and_digits(self) -> None:
        matrix = np.triu(np.random.default_rng(1).random((21, 21))) / 30 - np.eye(21)
        self.assert_is_about(conelyap.solve(matrix), f"A: {matrix.tolist()}")

    def test_sympy_expressions_keep_their_meaning(self) -> None:
        x, y, k = sympy.symbols("x y k")
        result = conelyap.solve(f={y: -k * y + x**2 / 3, x: -(1 / 3) * x + sympy.Max(0, y) / 8}, parameters={k: 2},
                                constraints=[x >= -1, y <= 1], time_limit=1)
        self.assert_is_about(result, "variables: [y, x]\nconstraints: [x >= -1, y <= 1]\n"
                                     "f: ['-2*y + x^2/3', '-0.3333333333333333*x + max(0, y)/8']")
        with self.assertRaisesRegex(ValueError, "E in .* is not a rational"):
            conelyap.solve(f={x: -sympy.E * x}, parameters={"E": 1})

    def test_bad_input_raises_the_message_of_the_program(self) -> None:
        cases: list[tuple[dict[str, Any], str]] = [
            ({"name": "n", "A": [[1, 2], [3]]}, "^A: row 2 of A has 1 entry"),
            ({"A": [[1, 2], [3]], "ranks": 2}, "^A: row 2 of A has 1 entry[^\n]*$"),
            ({"A": PLANT, "reflektion": PLANT}, "did you mean 'reflection'"),
            ({"A": PLANT, "time_limt": 1}, "did you mean '--time-limit'"),
            ({"A": np.array([[1j]])}, "not a real number"),
            ({"A": [[np.nan]]}, "(?i)nan"),
            ({"A": PLANT, "ranks": 0}, "ranks"),
            ({"system": "missing.yaml"}, "missing.yaml"),
        ]
        for keywords, message in cases:
            with self.subTest(keywords=keywords), self.assertRaisesRegex(ValueError, message):
                conelyap.solve(**keywords)

    def test_missing_program_is_named(self) -> None:
        with mock.patch.dict(os.environ, CONELYAP="nowhere"), self.assertRaisesRegex(FileNotFoundError, "CONELYAP"):
            conelyap.solve(PLANT)


class Results(Case):
    def test_quadratic_function_comes_as_a_callable_and_a_matrix(self) -> None:
        result = conelyap.solve(A=PLANT, name='<b>"Ω"\\', r=0, degree=2, ranks=3)
        self.assertEqual((result.verdict, result.scope, len(result.data["ranks"])), ("stable", "global", 3))
        points = np.random.default_rng(1).random((4, 3, 2))
        np.testing.assert_allclose(result.V(points), (points @ np.asarray(result.P) * points).sum(axis=-1))
        self.assertGreater(result.V([1, 0]), 0)
        self.assertEqual((result.attracted([1, 2]), result.attracted([-1, 2])), (True, False))
        self.assertEqual(pickle.loads(pickle.dumps(result)).V([1, 2]), result.V([1, 2]))
        self.assertIn('<b>"Ω"\\', str(result))
        self.assertRegex(result._repr_html_(), '^<iframe [^<>]*srcdoc="[^"<>]*&lt;svg[^"<>]*"></iframe>$')
        self.assertIn("align", result.report("plant.tex"))

    def test_large_sparse_system_gives_a_sparse_matrix(self) -> None:
        n = 2500
        result = conelyap.solve(scipy.sparse.diags([1.0, -3.0, -1.5], [-1, 0, 1], (n, n)))
        x = np.random.default_rng(1).random(n)
        self.assertEqual((result.verdict, scipy.sparse.issparse(result.P)), ("stable", True))
        self.assertAlmostEqual(result.V(x) / (x @ result.P @ x), 1)

    def test_saved_result_verifies_and_a_forged_one_does_not(self) -> None:
        result = conelyap.solve(A=[[1, 0], [0, -1]])
        result.save("result.json")
        self.assertTrue(conelyap.load("result.json").verify())
        np.testing.assert_allclose(np.asarray(result.witness), [1, 0])
        self.assertIsNone(result.P)
        self.assertRaisesRegex(ValueError, "has no V", result.V, [1, 1])
        Path("forged.json").write_text(json.dumps({**result.data, "verdict": "not-attractive"}))
        with self.assertWarns(UserWarning):
            self.assertFalse(conelyap.load("forged.json").verify())
        self.assertRaises(conelyap.Rejected, conelyap.load("forged.json").report)
        self.assertRaises(conelyap.Rejected, conelyap.solve, PLANT, expect="unstable")

    def test_check_proves_and_refutes(self) -> None:
        x1, x2 = sympy.symbols("x1 x2")
        self.assertEqual(conelyap.check(PLANT, candidate=x1**2 + x1 * x2 + x2**2).status, "proved")
        self.assertEqual(conelyap.check(PLANT, candidate="x1^2 - x2^2").status, "refuted")
        self.assertEqual(conelyap.check(PLANT, candidate=np.array([[1, 0.5], [0.5, 1]])).status, "proved")

    def test_map_has_the_cells_on_both_sides_of_the_border(self) -> None:
        result = conelyap.map(A=[["k - 1"]], parameters={"k": 0}, vary={"k": (0, 3)}, resolution=8)
        self.assertEqual({cell.verdict for cell in result.cells if cell.box["k"][1] < 1}, {"stable"})
        self.assertEqual({cell.verdict for cell in result.cells if cell.box["k"][0] > 1}, {"unstable"})
        self.assertTrue(result.verify())

    def test_rate_is_bracketed_by_fractions(self) -> None:
        result = conelyap.rate([[-1, 2], [-3, -4]], cone="free", tolerance=0.01)
        rate = result.rate
        assert rate and rate.lower and rate.upper and result.M
        self.assertTrue(result.M > 1 and result.scope == "global")
        self.assertTrue(2.48 < rate.lower <= Fraction(5, 2) <= rate.upper < 2.52)

    def test_trajectory_is_parted_into_states_multipliers_and_modes(self) -> None:
        path = conelyap.simulate(f=["-t", "-t"], variables=["t", "lambda1"], start=np.array([1, 0]), until=1)
        np.testing.assert_allclose(path.x, np.c_[np.exp(-path.t), 0 * path.t], atol=1e-9)
        np.testing.assert_allclose(path.multipliers[:, 1], np.exp(-path.t))
        self.assertIsNone(path.mode)
        path = conelyap.simulate(modes=[{"A": [[-1]]}, {"A": [[1]]}], start=[1], until=2, mode=[(1, 1), (2, 1)])
        self.assertAlmostEqual(path.x[-1, 0], 1)
        self.assertEqual((path.multipliers.shape[1], set(np.asarray(path.mode))), (1, {1, 2}))


class Interruption(Case):
    def test_ctrl_c_stops_the_ranks(self) -> None:
        """A terminal signals the whole process group, and a notebook may signal Python alone."""
        mark = os.path.abspath("checkpoint")
        script = f"import conelyap; conelyap.solve({ROTATIONS}, ranks=3, quiet=False, checkpoint={mark!r})"
        for send in (os.killpg, os.kill):
            with subprocess.Popen([sys.executable, "-c", "import signal; signal.signal(signal.SIGINT, "
                                   "signal.default_int_handler); " + script], stderr=subprocess.PIPE, text=True,
                                  start_new_session=True) as python:
                assert python.stderr
                python.stderr.readline()
                send(python.pid, signal.SIGINT)
                self.assertIn("KeyboardInterrupt", python.communicate(timeout=60)[1])
            deadline = time.monotonic() + 20
            while subprocess.run(["pgrep", "-f", mark], capture_output=True).returncode == 0:
                self.assertLess(time.monotonic(), deadline, "a rank is still running")
                time.sleep(0.1)


if __name__ == "__main__":
    unittest.main()
