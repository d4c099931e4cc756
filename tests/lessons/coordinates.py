"""The same problem in other coordinates, so that a test does not rest on one lucky rounding."""

import numpy as np
import scipy.linalg as la


def in_coordinates(problem, T):
    """The problem for z, where x = Tz."""
    inverse = la.inv(T)
    return problem.replace(A=inverse @ problem.A @ T, B=inverse @ problem.B, Q=T.T @ problem.Q @ T)


def in_units(problem, units):
    return in_coordinates(problem, np.diag(units))


def rotations(problem, count):
    matrices = np.random.default_rng(0).standard_normal((count, problem.n, problem.n))
    return [in_coordinates(problem, la.qr(M)[0]) for M in matrices]
