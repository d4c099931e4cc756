"""Solve AᵀP + PA + Q − PSP = 0 step by step: Newton's method, the matrix sign function, the Schur method."""

from . import examples
from .assumptions.report import check
from .equation.conditioning import condition_number, sep
from .equation.problem import Problem
from .errors import AccuracyWarning, RiccatiError
from .methods.newton import newton
from .methods.schur import schur
from .methods.sign import matrix_sign, sign
from .methods.solution import Solution
from .solver.solve import solve

__all__ = [
    "AccuracyWarning",
    "Problem",
    "RiccatiError",
    "Solution",
    "check",
    "condition_number",
    "examples",
    "matrix_sign",
    "newton",
    "schur",
    "sep",
    "sign",
    "solve",
]
