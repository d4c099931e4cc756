"""The checks of lesson 9 name the usual mistakes, and its widgets take any plant or say why not."""

import warnings

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.course import grade, show
from riccati_lesson.lessons.common import nyquist

from .answers import assert_correct, assert_hint, slip
from .test_demos import assert_readable

DUAL = "rl.solve(rl.Problem(A.T, C_y.T, B_w @ Q_w @ B_w.T, R_v))"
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
def kalman_gain(A, B_w, C, Q_w, R_v):
    return la.solve_continuous_are(A.T, C.T, B_w @ Q_w @ B_w.T, R_v) @ C.T @ la.inv(R_v)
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
    ("kalman_gain", "B_w @ Q_w @ B_w.T", "B_w @ B_w.T", "leaves out Q_w"),
    ("kalman_gain", "B_w.T, R_v", "B_w.T, la.inv(R_v)", "inverts it for you"),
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
    ("kalman_gain", "B_w @ Q_w @ B_w.T, R_v", "R_v, B_w @ Q_w @ B_w.T", "two noises"),
    ("kalman_gain", "B_w @ Q_w @ B_w.T", "Q_w", "through which w enters"),
    ("kalman_gain", "B_w @ Q_w @ B_w.T", "B_w.T @ Q_w @ B_w", "is transposed"),
    ("kalman_gain", "B_w @ Q_w @ B_w.T", "B_w * np.diag(Q_w) @ B_w.T", "only the diagonal"),
    ("kalman_gain", "B_w @ Q_w @ B_w.T", "la.inv(la.inv(B_w).T @ la.inv(Q_w) @ la.inv(B_w))", "square"),
    ("kalman_gain", DUAL, f"2 * {DUAL}", "smaller error covariance"),
    ("blind_sensor", "20 / 3", "10", "position of the load"),
    ("blind_sensor", "20 / 3", "-20 / 3", "still sees the swing"),
    ("blind_sensor", "[1, 0, 20 / 3, 0]", "[0, 0, 0, 0]", "cannot be 0"),
]
WIDGETS = [show.plant_nyquist, show.plant_poles, show.plant_response, show.watch_method, show.kalman_tracking]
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


@pytest.mark.parametrize("end", [0, 8])
def test_the_simulated_filter_has_the_predicted_error(end):
    """For a random walk with both intensities 1, the gain L has the error variance (L + 1/L)/2."""
    film = show.kalman_tracking(rl.Problem(0, 1, 1, 1)).film()
    with film.frame(end):
        _, predicted, simulated, _ = film.figure.axes[1].lines
    L = predicted.get_xdata() ** -0.5
    assert predicted.get_ydata() ** 2 == pytest.approx((L + 1 / L) / 2)
    assert simulated.get_ydata() == pytest.approx(predicted.get_ydata(), rel=0.25)


def test_a_column_serves_for_the_blind_sensor():
    assert grade("blind_sensor", np.array([[1], [0], [20 / 3], [0]]))


@pytest.mark.parametrize("seed", range(5))
def test_the_optimal_loop_has_the_stated_gain_margin(seed):
    plant = rl.examples.random_plant(5, 2, seed).replace(R=[[2, 1], [1, 1]])
    K = rl.solve(plant).K
    assert all(np.linalg.eigvals(plant.A - f * plant.B @ K).real.max() < 0 for f in (0.501, 3, 1e3))


@pytest.mark.parametrize("seed", range(3))
def test_the_return_difference_identity(seed):
    plant = rl.examples.random_plant(5, 2, seed).replace(R=[[2, 1], [1, 1]])
    X = np.linalg.solve(1.3j * np.eye(5) - plant.A, plant.B)
    difference = np.eye(2) + rl.solve(plant).K @ X
    assert difference.conj().T @ plant.R @ difference == pytest.approx(plant.R + X.conj().T @ plant.Q @ X)


def test_the_return_difference_of_the_example_by_hand():
    F, omega = np.array([[-2.0]]), np.array([0, 0.5, 7])
    difference = nyquist.return_difference(F, np.ones(1), np.array([3.0]), omega)
    assert difference == pytest.approx(1 + 3 / (1j * omega - 1))


def modulus_margins(problem, **setting):
    film = show.plant_nyquist(problem).film(**setting)
    return {label: float(film.draw(k).split()[-1]) for k, label in enumerate(film.labels)}


def test_the_nyquist_curve_stays_out_of_the_disk_at_each_input_if_r_is_diagonal():
    assert set(modulus_margins(rl.examples.cart_pole(), state="position (m), no. 1").values()) == {1}
    plant = rl.examples.random_plant(5, 2).replace(R=np.diag([1, 30]))
    for cut in "input 1", "input 2":
        assert set(modulus_margins(plant, cut=cut).values()) == {1}


def test_the_nyquist_curve_enters_the_disk_with_a_cross_term_or_coupled_inputs():
    assert modulus_margins(rl.Problem(1, 1, 1.1**2, 1, cross=1.1))["R × 1"] == 0.1
    coupled = rl.Problem(np.zeros((2, 2)), np.eye(2), "[28 30; 30 33]", "[10 12; 12 15]")
    assert modulus_margins(coupled, cut="input 2")["R × 1"] <= 0.75  # the factor 4 puts poles on the axis


@pytest.mark.parametrize(("n", "m"), [(2, 1), (6, 2), (16, 3)])
def test_the_form_shows_every_entry_of_p_and_k(n, m):
    plant = rl.examples.random_plant(n, m)
    texts = {name: str(getattr(plant, name).tolist()) for name in "ABQR"}
    film, numbers = show.plant_workbench().film(**texts, film="P and K"), ([], [])
    for k in range(len(film)):
        assert_readable(film, k)
        with film.frame(k):
            for found, ax in zip(numbers, film.figure.axes, strict=True):
                found += [
                    text.get_text() for text in ax.texts if text.get_text()[:3] not in ("row", "col", "")
                ]
    assert len(numbers[0]) == n * n
    wanted = {f"{entry:.4g}".replace("-", "−") for entry in rl.solve(plant).K.flat if abs(entry) >= 0.01}
    assert wanted <= set(numbers[1])


@pytest.mark.parametrize("result", ["poles and response", "Newton"])
def test_the_form_shows_every_warning_of_the_reader_even_with_a_refusal(monkeypatch, result):
    def doubtful(*texts):
        for name in "ABQ":
            warnings.warn(f"{name} was read in one of two ways.", rl.AccuracyWarning, stacklevel=2)
        return rl.Problem(*texts)

    monkeypatch.setattr("riccati_lesson.lessons.your_plant.demos.Problem", doubtful)
    assert show.plant_workbench().film(film=result).note.count("two ways") == 3
    with pytest.raises(rl.RiccatiError, match=r"A was .* Q was .* not stabilizable"):
        show.plant_workbench().film(film=result, B="[0; 0]")


def test_the_form_says_how_it_read_a_column_with_commas():
    film = show.plant_workbench().film(B="0,5\n1,5")
    assert "B was read as" in film.note and "WARNING" in film.setting
    assert "WARNING" not in show.plant_workbench().film().setting


def test_a_filter_needs_noise_only_on_the_modes_on_the_axis():
    with pytest.warns(rl.AccuracyWarning, match="not detectable"):
        assert rl.solve(rl.Problem(1, 1, 0, 1)).K.item() == pytest.approx(2)
    with pytest.raises(rl.RiccatiError, match="not detectable"):
        rl.solve(rl.Problem(0, 1, 0, 1))
