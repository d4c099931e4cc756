"""Checks for the exercises of lesson 1 that only students' older copies have."""

from typing import Any

import numpy as np

from ...checking.attempt import attempt
from ...checking.compare import array, require_close, several
from ...checking.grading import exercise
from ..common.expect import STAR, data, trial_problems

_BY_ENTRY = "Your result is what 1 / R or R**-1 gives. They invert entry by entry: use la.solve."


@exercise
def residual_and_gain(function: Any) -> str:
    rng = np.random.default_rng(1)
    for problem in trial_problems():
        A, B, Q, R = data(problem)
        X = rng.standard_normal(A.shape)
        P = X + X.T
        result = several(attempt(function, A, B, Q, R, P), 2, "the residual matrix and the gain")
        E, K = array(result[0], A.shape, "The residual"), array(result[1], B.T.shape, "K")
        gain = problem.gain(P)
        linear, PSP = A.T @ P + P @ A + Q, P @ problem.S @ P
        residuals = {
            "Your residual has AP + PAᵀ: the transpose is on the wrong A.": A @ P + P @ A.T + Q - PSP,
            "Your residual has AP + PA: a transpose is missing. MATLAB's A' is A.T.": A @ P + P @ A + Q - PSP,
            "The quadratic term has the wrong sign.": linear + PSP,
            "The residual is missing Q.": linear - Q - PSP,
            "Your residual is the one for S = BRBᵀ. S needs R⁻¹, not R.": linear - P @ B @ R @ B.T @ P,
            "Your residual is the one for S = BBᵀ, which is missing R⁻¹.": linear - P @ B @ B.T @ P,
            "Your quadratic term equals KᵀK, which is missing an R.": linear - gain.T @ gain,
            "Return the residual first, and then the gain.": gain,
        }
        gains = {
            "Your K has the wrong sign. The minus sign belongs to u = −Kx, not to K.": -gain,
            "Your K equals RBᵀP. It needs R⁻¹, not R.": R @ B.T @ P,
            "Your K equals BᵀP, which is missing R⁻¹.": B.T @ P,
        }
        if problem.m == problem.n:
            residuals[_BY_ENTRY] = linear - P @ B @ (1 / R) @ B.T @ P
            gains[_BY_ENTRY] = (1 / R) @ B.T @ P
        require_close(E, linear - PSP, f"The residual is not AᵀP + PA + Q − PSP. {STAR}", residuals)
        require_close(K, gain, f"The residual is right, but K is not R⁻¹BᵀP. {STAR}", gains)
    return f"Both are right on {len(trial_problems())} plants."
