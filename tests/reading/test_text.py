"""Matrices as people type and paste them."""

import contextlib
import json
import random

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.reading.text import parse_matrix

from ..plants import shared

A = [[0, 1], [-2.5, -3]]
SS = (
    "sys =\n \n  A = \n         x1    x2\n   x1     0     1\n   x2  -2.5    -3\n \n"
    "  B = \n       u1\n   x1   0\n   x2   4\n \n  C = \n       x1  x2\n   y1   1   0\n \n"
    "  D = \n       u1\n   y1   0\n \n"
)
FORMS_OF_A = [
    # typed
    "[0 1; -2.5 -3]",
    "A = [0, 1; -2.5, -3];",
    "[0,1;-2.5,-3]",
    "[0 1; −2.5 −3]",
    "[0,1; -2.5 -3]",
    "[0 1 % first row, within 5%\n -5/2 ...\n -3e0]",
    "A = [0 1; ... the position\n     -2.5 -3]; % 1/s^2",
    "%{\n9 9\n%}\n0 1\n-2.5 -3",
    ">> A = [0 -2.5; 1 -3]'\n>> ",
    "[0 -2.5; 1 -3].';",
    "-[0 -1; 2.5 3]",
    "1/2 * [0 2; -5 -6]",
    "[0 2; -5 -6]/2",
    "```matlab\nA = [0 1; -2.5 -3];\n```",
    "The plant\nA = [0 1; -2.5 -3]",
    # Python
    "[[0,1],[-2.5,-3],]",
    "np.array([[0, 1], [-2.5, -3]], dtype=float)",
    "A = np.array([[0, -2.5],\n  [1, -3]]).T  # 2 states",
    str(np.array(A)),
    repr(np.float32(A)),
    "Out[3]: \n" + repr(np.array(A)),
    "Matrix([\n[   0,  1],\n[-5/2, -3]])",
    # MATLAB and Octave
    ">> A\n\nA =\n\n   1.0e+03 *\n\n   0   0.0010\n  -0.0025  -0.0030\n",
    "A =\n\n  1.0e+003 *\n\n  Column 1\n\n  0\n  -0.0025\n\n  Column 2\n\n  0.0010\n  -0.0030\n",
    "octave:2> A\nA =\n\n Columns 1 and 2:\n\n   0   1\n  -2.5  -3\n",
    "A = 2×2    \n         0    1.0000\n   -2.5000   -3.0000\n",
    "A = 2x2\n103 ×\n    0    0.0010\n   -0.0025   -0.0030",
    "A =\n\n  2×2 single matrix\n\n  0  1\n -2.5  -3",
    SS + "Continuous-time state-space model.\nModel Properties",
    "sys.a =\n       x1    x2\n   x1   0   1\n   x2  -2.5  -3\n",
    "A = \n          cart pos  speed\n   cart pos      0      1\n   speed      -2.5     -3",
    "A = \n      x1\n   x1   0\n   x2  -2.5\n \n      x2\n   x1   1\n   x2  -3\n",
    # Julia and Mathematica
    "julia> A\n2×2 Matrix{Float64}:\n  0.0   1.0\n -2.5  -3.0",
    "2×2 SparseMatrixCSC{Rational{Int64}, Int64} with 3 stored entries:\n   ⋅    1\n -5//2  -3",
    "StateSpace{Continuous, Float64}\nA = \n 0.0  1.0\n -2.5  -3.0\nB = \n 0\n 4\nC = \n 1  0\nD = \n 0",
    "{{0, 1}, {-5/2, -3}}",
    "Out[4]//MatrixForm= 0      1\n\n                    -2.5   -3",
    "Out[ ]//MatrixForm=\n(0\t1\n-2.5\t-3\n\n)",
    "Out[2]= {{0., 1.`}, {-25.`*^-1, -0.3*10^1}}",
    # LaTeX
    "$$A = \\begin{pmatrix}\n 0 & 1 \\\\[2pt]\n -\\frac{5}{2} & - 3 \\\\\n\\end{pmatrix}$$",
    r"\[ \mathbf{A} = \left[ \begin{array}{c|c} 0 & 1 \\ \hline -2{,}5 & -3 \end{array} \right] \]",
    r"\tfrac12 \begin{bmatrix} 0 & -5 \\ \phantom{-}2 & -0.6 \times 10^{1} \end{bmatrix}^\top",
    # spreadsheets
    "0\t1\r\n-2.5\t-3\r\n",
    "\ufeff0,1\n-2.5,-3",
    "0;1\n-2.5;-3",
    "0;1\n-2,5;-3",
    "0,000\t1,000\n-2,500\t-3,000",
    '"0","1"\n"-2,5","-3"',
    "Table 1\t\n0\t1\n-2.5\t-3",
    "State matrix (SI units)\n\n0 1\n-2.5 -3",
    "angle\trate\n0\t1\n-2.5\t-3",
    "My plant\n\tangle\trate\nangle\t0\t1\nrate\t-2,5\t-3",
    ",x1,x2\nx1,0,1\nx2,-2.5,-3",
    "state\tcart pos\tspeed\ncart pos\t0\t1\nspeed\t-2,5\t-3",
    "state, x1, x2\nx1, 0, 1\nx2, -2.5, -3",
]
OTHERS = {
    "4 % 1/0.5^2": [[4]],
    "[1,5]": [[1, 5]],
    "[0.5,1.5 2; 0,1 3; 4 5 6]": [[0.5, 1.5, 2], [0, 1, 3], [4, 5, 6]],
    "[0,0,1 2]": [[0, 0, 1, 2]],
    "[0 1]'": [[0], [1]],
    "2-element Vector{Float64}:\n 0.0\n 1.0": [[0], [1]],
    "Q = 10*diag([1, 2]');": [[10, 0], [0, 20]],
    "np.diag(np.array([1., 2.]))": [[1, 0], [0, 2]],
    "diag(1, 2)": [[1, 0], [0, 2]],
    "DiagonalMatrix[{1, 2}]": [[1, 0], [0, 2]],
    "Q =\n\nDiagonal Matrix\n\n Column 1:\n\n  1\n  0\n\n Column 2:\n\n  0\n  2": [[1, 0], [0, 2]],
    "eye(2)*1e-3": [[1e-3, 0], [0, 1e-3]],
    "-2 * np.eye(2, 1)": [[-2], [0]],
    "zeros(2)": [[0, 0], [0, 0]],
    "np.zeros((2, 1))": [[0], [0]],
    "np.ones(2)": [[1, 1]],
    "diag([1/0.5^2 10^-3])": [[4, 0], [0, 0.001]],
    "[-2^2, 2**-1, 3.^2/2^(-1), 4^0.5]": [[-4, 0.5, 18, 2]],
    "10^2*[1 2]/0.5^2": [[400, 800]],
    r"\begin{bmatrix} 10^{-2} & 2 \times 10^{2} \end{bmatrix}": [[0.01, 200]],
}
CAUSES = {
    "decimal comma": [
        "[0,5 1; -2 -3]",
        "1,500\t0\n0\t2,000",
        "0,5\t1.500\n1\t2",
        "[1,500.5 2; 3,000.5 4]",
        "[0.5 1,5; 2 3,5]",
        "1,000",
        '"1,500","2"\n"3","4"',
    ],
    "thousands separator": ["1\u202f000 2", "1 200\t3\n4 500\t6"],
    "percentage": ["5%", "5 %\t3 %", "[1 5 %; 2 3]"],
    "rows of A differ": ["[0 1; -2]"],
    "not evaluated": [
        "[0 1; -2 - 3]",
        "__import__('os').getcwd()",
        "[1/2*10^3 1]",
        "2*3 4",
        "[2^3^2]",
        "[2*10^3^2]",
        "[2^-2*10^1]",
        "[2**2*10^1]",
        "[2 ^ 3]",
        "[1 2; 3 4]^2",
        "eye(2)/2/3",
        "eye(2) + eye(2)",
        "inv([1 2; 3 4])",
        "k*[1 2]",
        "100 ×\n1 0\n0 1",
        "times 1e3\n\n1 2",
        "Common scale factor is 0.01\n\n1 2",
        r"\begin{vmatrix} 1 & 2 \\ 3 & 4 \end{vmatrix}",
        r"\begin{bmatrix} 2\frac{1}{2} \end{bmatrix}",
    ],
    r"np\.array": ["[0 1; -k/m -c/m]", "pi 0\n0 1", "a b\n1 2", "k 1\n2 3\n4 5"],
    "finite": ["NaN NaN\n1 2\n3 4", "1/0", "eye(2)/0"],
    "plain number": [
        r"\begin{bmatrix} 1\,000 & 2 \end{bmatrix}",
        r"\begin{bmatrix} 1 & \\ & 2 \end{bmatrix}",
    ],
    "brackets": ["[0 1; 2 3", "diag([1 2], 1)", "[1 2]*[3 4]'"],
    "np.block": ["[zeros(1) eye(1); -2 -3]", "[[0; 1] [1; 2]]", "[np.eye(2), 1]"],
    'r"""': ["\begin{bmatrix} 1 \\ 2 \\end{bmatrix}", "\frac{1}{2}"],
    "one row of numbers": ["diag([1 2; 3 4])"],
    "empty": ["0\t\t1\n2\t3\t4", "1\t\n\t2", "B\t0\n\t1", "1;;2\n3;4;5", "[]", "[[]]", "eye(0)"],
    "left out in printing": [str(np.eye(50)), "[1 2 ... 5;\n 1 2 ... 5]", "1 2\n⋮\n3 4"],
    "format long": ["1.0e+05 *\n\n 0  -0.0000\n 0.0010  2.5000"],
    "headed 3 × 2": ["A = 3×2\n 1 2\n 3 4"],
    "incomplete from column 1": ["Columns 3 through 4\n\n 1 2\n 3 4"],
    "discrete-time": [SS + "Sample time: 0.1 seconds\nDiscrete-time state-space model."],
    "Eẋ": [SS + "  E = \n       x1  x2\n   x1   2   0\n   x2   0   1\n"],
    "several": ["A = [0 1; 2 3];\nB = [0; 1];", "A = zeros(2); A(1,2) = 1"],
    "text for A is too large": ["1 " * 10_000_000, "1\n" * 500_000, "1," * 4_100_000, "0.1,2,3\n" * 9000],
    "too large": ["eye(100000)", "zeros(1, 1000000000000)", "1 " * 2001],
}


@pytest.mark.parametrize(("text", "matrix"), (dict.fromkeys(FORMS_OF_A, A) | OTHERS).items())
def test_text_is_read(text, matrix):
    assert parse_matrix(text, "A").tolist() == matrix


@pytest.mark.parametrize("cause", CAUSES)
def test_what_is_doubtful_gets_its_cause(cause):
    for text in CAUSES[cause]:
        with pytest.raises(rl.RiccatiError, match=cause):
            parse_matrix(text, "A")


def test_one_print_of_a_system_serves_for_A_and_B():
    problem = rl.Problem(SS, SS, "eye(2)", "0.1")
    assert problem.A.tolist() == A and problem.B.tolist() == [[0], [4]]


def test_a_printed_array_with_wrapped_rows():
    M = np.random.default_rng(0).standard_normal((12, 12))
    for text in (str(M), repr(M)):
        assert np.allclose(parse_matrix(text, "A"), M, atol=1e-8)


def test_the_collected_texts():
    for case in json.loads(shared("cases/texts.json").read_text(encoding="utf-8")):
        if "matrix" in case:
            assert parse_matrix(case["text"], "A").tolist() == case["matrix"]
        else:
            with pytest.raises(rl.RiccatiError, match="format long|np.array|thousands"):
                parse_matrix(case["text"], "A")


@pytest.mark.filterwarnings("ignore::riccati_lesson.AccuracyWarning")
def test_garbled_text_gives_a_matrix_or_a_riccati_error():
    rng, read = random.Random(0), 0
    texts = [*FORMS_OF_A, *OTHERS, *(text for group in CAUSES.values() for text in group if len(text) < 999)]
    for _ in range(8000):
        text = rng.choice(texts)
        for _ in range(rng.randint(1, 3)):
            other = rng.choice([rng.choice(texts), "\0\ud800٣²1e999\n\t"])
            i, j = rng.randint(0, len(text)), rng.randrange(len(other))
            text = text[:i] + other[j : j + rng.randint(0, 6)] + text[i + rng.randint(0, 4) :]
        with contextlib.suppress(rl.RiccatiError):
            M = parse_matrix(text, "A")
            assert M.ndim == 2 and M.size and M.dtype == float
            read += 1
    assert read > 400
