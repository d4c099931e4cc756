"""Checks of exercises that only older copies of lesson 5 have."""

from typing import Any

import scipy.linalg as la

from ...checking.compare import require_close
from ...checking.grading import exercise
from ..common.expect import trial_problems
from .iteration import ENTRYWISE, determinant_scale, iterates, plain_step, require_start


@exercise
def sign_iterates(function: Any) -> str:
    for problem, count in zip(trial_problems(), (6, 6, 4, 8, 2), strict=True):
        H, W = problem.H, iterates(function, problem, count)
        require_start(H, W)
        for k in range(1, len(W)):
            last, inverse = W[k - 1], la.inv(W[k - 1])
            mistakes = {
                ENTRYWISE: (last + 1 / last) / 2,
                "The step is missing a factor: 1 should be a fixed point.": last + inverse,
                "A sign is wrong: try your step on the number 1.": (last - inverse) / 2,
                "Only one of the two terms is halved. Check the parentheses.": last + inverse / 2,
                "The iterate never changes. Update W inside the loop.": last,
                "Every step inverts H. It should invert the latest iterate.": (last + la.inv(H)) / 2,
                "This step is scaled. Here, write the plain one.": plain_step(determinant_scale(last) * last),
            }
            hint = (
                f"On the {problem.name}, matrix {k} is not one step of the iteration on from matrix {k - 1}."
            )
            require_close(W[k], plain_step(last), hint, mistakes)
    return f"Every step is a step of the sign iteration on {len(trial_problems())} plants."
