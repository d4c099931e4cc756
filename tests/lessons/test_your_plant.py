"""The checks of lesson 9 name the usual mistakes, and its widgets take any plant or say why not."""

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.course import grade, show

from .answers import assert_correct, assert_hint, slip
from .test_demos import assert_readable

DUAL = "rl.solve(rl.Problem(A.T, C_y.T, G @ Q_w @ G.T, R_v))"
CORRECT = {
    "two_mass_model": """
A = np.kron(np.eye(2), [[0, 1], [0, 0]]) + np.kron([[-8 / 2, 8 / 2], [8 / 0.5, -8 / 0.5]], [[0, 0], [1, 0]])
two_masses = rl.Problem(A, [0, 1 / 2, 0, 0], "[100 0 -100 0; 0 0 0 0; -100 0 104 0; 0 0 0 0]", "1/16")
""",
    "rate_weights": """
def rate_weights(A, B, Q, R, V):
    n, both = len(A), np.hstack([A, B])
    weight = la.block_diag(Q, R) + both.T @ V @ both
    return [weight[:n, :n], weight[n:, n:], weight[:n, n:]]
""",
    "kalman_by_hand": "covariance = 2.0 * np.array([[1, 1], [1, 2]])",
    "kalman_gain": """
def kalman_gain(A, G, C, Q_w, R_v):
    return la.solve_continuous_are(A.T, C.T, G @ Q_w @ G.T, R_v) @ C.T @ la.inv(R_v)
""",
    "blind_sensor": "blind = np.array([[3, 0.15, 20, 1]])",
}
SLIPS = [
    (
        "two_mass_model",
        "R=1 / 4**2,\n)",
        "R=1,\n)\ntwo_masses = two_masses.replace(Q=16 * two_masses.Q)",
        "same multiple",
    ),
    ("rate_weights", "R + B.T @ Q_d @ B, A.T @ Q_d @ B", "A.T @ Q_d @ B, R + B.T @ Q_d @ B", "come last"),
    ("kalman_gain", "G @ Q_w @ G.T", "G @ G.T", "leaves out Q_w"),
    ("kalman_gain", "G.T, R_v", "G.T, la.inv(R_v)", "inverts it for you"),
    ("kalman_gain", ".K.T", ".P @ C_y.T / R_v", "entry by entry"),
    ("blind_sensor", "20 / 3", "6.7", "four digits"),
    ("two_mass_model", "-4 0 4 0", "4 0 -4 0", "wrong way"),
    ("two_mass_model", "16 0 -16 0", "8 0 -8 0", "gives a force"),
    ("two_mass_model", "16 0 -16 0", "4 0 -4 0", "wrong mass"),
    ("two_mass_model", "[0 1 0 0;", "[0 0 1 0;", "order of states"),
    ("two_mass_model", "0; 0.5;", "0; 1;", "B is not right"),
    ("two_mass_model", "**2", "", "square of its limit"),
    ("two_mass_model", "np.outer(stretch, stretch)", "np.diag(stretch**2)", "mixed term"),
    ("two_mass_model", "[-1, 0, 1, 0]", "[1, 0, 1, 0]", "is a difference"),
    ("two_mass_model", "np.outer(stretch, stretch)", "stretch.T @ stretch", "np.outer"),
    ("two_mass_model", "1 / 4**2", "4**2", "your R"),
    ("rate_weights", ", A.T @ Q_d @ B", ", 2 * A.T @ Q_d @ B", "factor 2"),
    ("rate_weights", ", A.T @ Q_d @ B", ", B.T @ Q_d @ A", "is transposed"),
    ("rate_weights", "A.T @ Q_d @ A", "A @ Q_d @ A.T", "transpose in the wrong place"),
    ("rate_weights", "A.T @ Q_d @ A", "A.T * Q_d * A", "* where you meant @"),
    ("rate_weights", "R + B.T @ Q_d @ B", "R", "missing what the penalty adds"),
    ("rate_weights", "Q + A.T", "A.T", "lost the weight"),
    ("kalman_by_hand", "[[2, 2], [2, 4]]", "[[4, 2], [2, 2]]", "regulator's equation"),
    ("kalman_by_hand", "[[2, 2], [2, 4]]", "[[-2, 2], [2, -4]]", "another root"),
    ("kalman_by_hand", "[2, 4]", "[2, 3]", "Entry (1, 2)"),
    ("kalman_by_hand", "[2, 4]", "[0, 4]", "symmetric"),
    ("kalman_gain", "A.T", "A", "transpose of A"),
    ("kalman_gain", "C_y.T", "C_y", "transpose of C"),
    ("kalman_gain", ".K.T", ".K", "L is transposed"),
    ("kalman_gain", ".K.T", ".P", "covariance Σ"),
    ("kalman_gain", ".K.T", ".P @ C_y.T", "missing the inverse"),
    ("kalman_gain", DUAL, f"-{DUAL}", "sign is wrong"),
    ("kalman_gain", "G @ Q_w @ G.T, R_v", "R_v, G @ Q_w @ G.T", "two noises"),
    ("kalman_gain", "G @ Q_w @ G.T", "Q_w", "leaves out G"),
    ("kalman_gain", "G @ Q_w @ G.T", "G.T @ Q_w @ G", "transposes of G"),
    ("kalman_gain", "G @ Q_w @ G.T", "G * np.diag(Q_w) @ G.T", "only the diagonal"),
    ("kalman_gain", "G @ Q_w @ G.T", "la.inv(la.inv(G).T @ la.inv(Q_w) @ la.inv(G))", "square"),
    ("kalman_gain", DUAL, f"2 * {DUAL}", "smaller error covariance"),
    ("blind_sensor", "20 / 3", "10", "position of the load"),
    ("blind_sensor", "20 / 3", "-20 / 3", "still sees the swing"),
    ("blind_sensor", "[1, 0, 20 / 3, 0]", "[0, 0, 0, 0]", "cannot be 0"),
]
WIDGETS = [show.plant_poles, show.plant_response, show.watch_method, show.kalman_tracking]
PLANTS = {
    "one state": rl.Problem(1, 1, 1, 1),
    "nothing to do": rl.Problem(-1, 1, 0, 1),
    "stiff": rl.Problem(np.diag([-1e6, 1e-3]), [1, 1], np.eye(2), 1, states=["$a^$", "<b>" * 30]),
    "at the size limit": rl.examples.random_plant(30),
}


@pytest.mark.parametrize("exercise", CORRECT)
def test_another_correct_answer_passes(exercise):
    assert_correct(exercise, CORRECT[exercise])


@pytest.mark.parametrize(("exercise", "old", "new", "hint"), SLIPS)
def test_a_slip_gets_its_hint(exercise, old, new, hint):
    assert_hint(exercise, slip(exercise, old, new), hint)


@pytest.mark.parametrize("exercise", CORRECT)
@pytest.mark.parametrize("answer", ["text", 3, [], [[1], [2, 3]], {}, lambda *_: "text", lambda *_: [[1], 2]])
def test_a_strange_answer_gets_a_hint(exercise, answer):
    assert grade(exercise, answer).status == "not yet right"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("widget", WIDGETS)
@pytest.mark.parametrize("plant", PLANTS)
def test_a_widget_draws_any_plant(widget, plant):
    player = widget(PLANTS[plant]).player()
    assert player.film is not None, player.note
    assert_readable(player.film, len(player.film) - 1)


@pytest.mark.parametrize("widget", WIDGETS)
@pytest.mark.parametrize(
    ("plant", "reason"),
    [(rl.examples.random_plant(31), "limit for this widget"), (rl.Problem(1, 0, 1, 1), "not stabilizable")],
)
def test_a_widget_says_why_it_has_no_picture(widget, plant, reason):
    player = widget(plant).player()
    assert player.film is None and reason in player.note


@pytest.mark.parametrize(
    ("box", "text", "reason"),
    [
        ("A", "[0 1; -4]", "differ in length"),
        ("A", "[0 1; -k 0]", "not a usable number"),
        ("B", "", "empty"),
        ("B", "[0; 0]", "not stabilizable"),
        ("Q", "[0 0; 0 0]", "not detectable"),
        ("R", "0", "positive definite"),
    ],
)
def test_the_form_shows_the_reason_and_recovers(box, text, reason):
    player = show.plant_workbench().player()
    player.choose(**{box: text})
    assert player.film is None and reason in player.note
    player.choose()
    assert player.film is not None and not player.note


def test_the_form_reads_pasted_text_and_shows_a_warning_beside_the_picture():
    player = show.plant_workbench().player()
    typed = {"A": "1\t0\n0\t−0,5", "B": "[1 1]'"}
    player.choose(**typed)
    assert player.film is not None and not player.note
    player.choose(**typed, Q="diag([0 1])")
    assert player.film is not None and "not detectable" in player.note


def test_the_simulated_filter_has_the_predicted_error():
    """For a random walk with both intensities 1, the gain L has the error variance (L + 1/L)/2."""
    _, predicted, simulated = show.kalman_tracking(rl.Problem(0, 1, 1, 1)).film().figure.axes[1].lines
    L = predicted.get_xdata() ** -0.5
    assert predicted.get_ydata() ** 2 == pytest.approx((L + 1 / L) / 2)
    assert simulated.get_ydata() == pytest.approx(predicted.get_ydata(), rel=0.25)


def test_a_column_serves_for_the_blind_sensor():
    assert grade("blind_sensor", np.array([[1], [0], [20 / 3], [0]]))


@pytest.mark.parametrize("seed", range(5))
def test_the_optimal_loop_has_the_stated_gain_margin(seed):
    plant = rl.examples.random_plant(5, 2, seed).replace(R=[[2, 1], [1, 1]])
    K = rl.solve(plant).K
    assert all(np.linalg.eigvals(plant.A - gamma * plant.B @ K).real.max() < 0 for gamma in (0.501, 3, 1e3))


def test_a_filter_needs_noise_only_on_the_modes_on_the_axis():
    with pytest.warns(rl.AccuracyWarning, match="not detectable"):
        assert rl.solve(rl.Problem(1, 1, 0, 1)).K.item() == pytest.approx(2)
    with pytest.raises(rl.RiccatiError, match="not detectable"):
        rl.solve(rl.Problem(0, 1, 0, 1))
