"""Lesson 12: the levitator, its specification, and the checks of a design."""

import re

import numpy as np
import pytest
import scipy.integrate

import riccati_lesson as rl
from riccati_lesson.course import grade, show
from riccati_lesson.lessons.project import Levitator
from riccati_lesson.lessons.project.design import (
    Loop,
    controller,
    filter_problem,
    linear_model,
    regulator_problem,
    state_feedback,
)
from riccati_lesson.lessons.project.rig import TRIALS, VARIANTS, holding_current, simulate
from riccati_lesson.lessons.project.specification import (
    LIMITS,
    LINEAR_NOISE,
    MARGIN,
    findings,
    linear_findings,
)
from riccati_lesson.publishing.editions import bundled_lessons, read_lesson

from .answers import assert_correct, assert_hint, feedback, slip, sources

RIG = Levitator()


def gains(rig=RIG, regulator=(5, 0.04, 0.03), noises=(2e-3, 2e-4)):
    return rl.solve(regulator_problem(rig, *regulator)).K, rl.solve(filter_problem(rig, *noises)).K.T


def rates(rig, state, voltage):
    gap, velocity, current = state
    pull = rig.strength * current**2 / gap**2 / rig.mass
    return np.array([velocity, rig.g - pull, (voltage - rig.resistance * current) / rig.inductance])


def test_the_simulation_agrees_with_an_adaptive_integrator():
    run = simulate(RIG, lambda *_: 7.0, "hover")
    start = [RIG.gap, 0, holding_current(RIG)]
    true = scipy.integrate.solve_ivp(
        lambda _, x: rates(RIG, x, 7.0), (0, run.t[-1]), start, t_eval=run.t, rtol=1e-10, atol=1e-13
    )
    assert run.lost == "falls" and np.abs(run.gap - true.y[0]).max() < 5e-6


def test_a_model_by_numerical_differentiation_passes():
    rig = Levitator(37)
    hover = np.array([rig.gap, 0, holding_current(rig), rig.resistance * holding_current(rig)])
    slopes = np.transpose([rates(rig, x[:3], x[3]) / 1e-7 for x in hover + 1e-7 * np.eye(4)])
    assert grade("levitator_model", (rig, slopes[:, :3], slopes[:, 3]))
    assert "variant 38" in grade("levitator_model", (Levitator(38), *linear_model(rig))).message


def test_the_variants_differ_and_bad_ones_are_refused():
    assert len({(r.mass, r.gap, r.inductance) for r in map(Levitator, range(VARIANTS))}) == VARIANTS
    for variant in -1, VARIANTS, 1.5, "7", None:
        with pytest.raises(rl.RiccatiError, match="whole number from 0 to 99"):
            Levitator(variant)
    with pytest.raises(rl.RiccatiError, match="'lift-off'"):
        RIG.run(lambda: max, "liftoff")


@pytest.mark.parametrize("first", range(0, VARIANTS, 25))
def test_the_worked_design_meets_the_specification_with_room_in_every_variant(first):
    before, answer, _ = sources()["levitator_controller"]
    code = re.sub(r"(?m)^grade.*", "", before) + answer
    for variant in range(first, first + 25):
        names = {"__name__": "__main__"}
        exec(code.replace("Levitator(0)", f"Levitator({variant})"), names)
        rig, K, L = names["rig"], names["K"], names["L"]
        assert rig.variant == variant
        runs = [rig.run(names["make_controller"], test) for test in TRIALS]
        for run in [*runs, state_feedback(rig, K, "step"), state_feedback(rig, K, "load")]:
            for finding in findings(run):
                assert finding.value <= 0.92 * LIMITS[run.test][finding.quantity], (variant, finding)
        noise, margin = linear_findings(Loop(rig, K, L))
        assert noise.value <= 0.92 * LINEAR_NOISE and 0.92 * margin.value >= MARGIN


def test_the_lesson_states_the_limits_that_are_checked():
    text = "\n".join(cell.source for cell in read_lesson(bundled_lessons() / "12_project.ipynb", False).cells)
    rows = {line.split("|")[1].strip(): line for line in text.splitlines() if line.startswith("| ")}
    linear = {"voltage noise": LINEAR_NOISE, "modulus margin at least": MARGIN}
    for test, limits in (LIMITS | {"linear loop": linear}).items():
        assert all(f"{name} {limit} " in rows[test] for name, limit in limits.items())


def test_the_linear_figures_agree_with_python_control():
    control = pytest.importorskip("control")
    (K, L), (A, B), C = gains(), linear_model(RIG), np.eye(1, 3)
    own = np.block([[A - L @ C - B @ K[:, :3], -B @ K[:, 3:]], [np.zeros((1, 4))]])
    plant, law = control.ss(A, B, C, 0), control.ss(own, np.r_[L, [[1]]], K, 0)
    w = np.logspace(-1, 6, 4000)
    G = (law * plant)(1j * w)
    power = scipy.integrate.trapezoid(np.abs(law(1j * w) / (1 + G)) ** 2, w) / np.pi
    assert Loop(RIG, K, L).margin() == pytest.approx(np.abs(1 + G).min(), rel=1e-3)
    assert Loop(RIG, K, L).noise() == pytest.approx(RIG.sigma * np.sqrt(RIG.h * power), rel=1e-2)


@pytest.mark.parametrize(
    ("regulator", "noises"),
    [((4, 0.035, 0.04), (3e-3, 3e-4)), ((4, 0.05, 0.04), (0, 2e-3)), ((8, 0.05, np.inf), (4e-3, 0))],
)
def test_other_designs_pass(regulator, noises):
    K, L = gains(RIG, regulator, noises)
    assert grade("levitator_regulator", (RIG, K[0].tolist()))
    assert grade("levitator_filter", [RIG, K, L.T])
    assert grade("levitator_controller", (RIG, lambda: controller(RIG, K, L)))


def test_a_controller_may_be_a_class_with_exact_sampling_and_another_protection():
    code = """
class make_controller:
    def __init__(self):
        both = np.block([[A - L @ C_y, B, L], [np.zeros((2, 5))]])
        self.advance, self.x, self.xi = la.expm(rig.h * both)[:3], np.zeros((3, 1)), 0.0

    def __call__(self, y, r):
        wanted = v0 - K[:, :3] @ self.x - K[0, 3] * self.xi
        applied = np.clip(wanted, 0, rig.supply)
        self.x = self.advance @ np.vstack([self.x, applied - v0, y - rig.gap])
        if not (wanted > rig.supply and y > r or wanted < 0 and y < r):
            self.xi += rig.h * (y - r)
        return wanted
"""
    assert_correct("levitator_controller", code)


WEIGHTS = "1 / 1e-3**2, 1 / 0.03**2, 0, 1 / (1e-3 * 0.04) ** 2"
GAIN, NOISE = "K = la.solve(R, B_xi.T @ P)", "np.diag([0, 2e-3, 0]) + 2e-4 * B @ B.T"


@pytest.mark.parametrize(
    ("exercise", "old", "new", "hint"),
    [
        ("model", "[2 * rig.g", "[-2 * rig.g", "Only its sign"),
        ("model", "-2 * rig.g", "-rig.g", "Entry (2, 3) of A"),
        ("model", "[1 / rig.inductance]", "[1]", "inductance as a factor"),
        ("regulator", WEIGHTS, "1, 1, 1, 1", "✗ step: it has not settled"),
        ("regulator", WEIGHTS, "1e6, 0, 0, 1e8", "weight the integral more"),
        ("regulator", "1 / 5**2", "1", "voltage costs too much"),
        ("regulator", GAIN, GAIN + "[:, :3]", "needs a fourth"),
        ("regulator", GAIN, GAIN + "[0, :3].tolist()", "needs a fourth"),
        ("regulator", GAIN, GAIN + " * -1", "With −K"),
        ("regulator", "[C_y, 0]", "[-C_y, 0]", "gap − target"),
        ("regulator", GAIN, GAIN + " * [1, 1, 1, 0]", "last entry of K is 0"),
        ("filter", NOISE, "np.eye(3)", "trusts the sensor too much"),
        ("filter", NOISE, "1e-6 * B @ B.T", "Try more process noise"),
        ("filter", "L = Sigma", "L = -Sigma", "With −L"),
        ("filter", "L = Sigma", "K = rl.solve(rl.Problem(A_xi, B_xi, np.eye(4), 1)).K\nL = Sigma", "Mend K"),
        ("controller", "if applied == wanted", "if True", "windup"),
        ("controller", "(applied - v0)", "(wanted - v0)", "windup"),
        ("controller", "(measured - target)", "(measured - rig.gap)", "at rest in the wrong"),
        ("controller", "return applied", "return applied - v0", "holding voltage"),
        ("controller", "measured - rig.gap - estimate", "measured - estimate", "deviation"),
        ("controller", "L[:, 0] * surprise", "30 * L[:, 0] * surprise", "too fast for the sampling"),
        ("controller", "return step", "return 8.0", "should return a function"),
        ("controller", "return step", "return vars(make_controller).setdefault('a', step)", "start afresh"),
        ("controller", "def step(measured, target)", "def step(measured)", "passes 2 arguments"),
        ("controller", "        nonlocal estimate, integral\n", "", "UnboundLocalError"),
        ("solver", "raise ValueError(", "return np.eye(n)  # ", "raises no ValueError"),
        ("solver", ".real.max() >= 0", ".real.max() == np.inf", "two equal unstable modes"),
        ("solver", "1e-13 * la", "1e-3 * la", "has a stabilizing solution"),
        (
            "solver",
            "    n, S =",
            "    return la.solve_continuous_are(A, B, Q, R)\n    n, S =",
            "calls solve_",
        ),
        ("evidence", "np.abs(X / np.outer(size, size)).max()", "la.norm(X) / la.norm(P)", "scaled error is"),
        ("evidence", "np.abs(X / np.outer(size, size)).max()", "0.0", "scaled error is"),
        ("evidence", "(F.T, ", "(F, ", "scaled error is"),
        (
            "evidence",
            "la.eigvals(F).real.max() >= 0",
            "la.eigvalsh(P).min() <= 0",
            "is positive definite but",
        ),
        ("margin", "abs(1 + ", "abs(1 - ", "distance from +1"),
        ("margin", "np.vstack([L, 1])", "np.vstack([L, 0])", "have the integrator"),
        ("margin", " - np.vstack([B, 0]) @ K", "", "the term Bu"),
        ("margin", "min(distances)", "min(distances) ** 2", "square"),
        ("margin", "min(distances)", "1", "as if all states were known"),
        ("evidence", "return np.inf", "return 0.0", "Return np.inf"),
    ],
)
def test_a_naive_answer_gets_a_hint(exercise, old, new, hint):
    assert_hint(f"levitator_{exercise}", slip(f"levitator_{exercise}", old, new), hint)


@pytest.mark.parametrize("variant", [0, 37, 99])
@pytest.mark.parametrize(
    ("old", "new", "hint"),
    [
        ("wanted = v0 - K", "wanted = -K", "holding voltage is missing"),
        ("v0", "0", "holding voltage is missing"),
        ("(applied - v0)", "applied", "a whole voltage"),
        ("rig.h * (measured - target)", "measured - target", "without the factor h"),
    ],
)
def test_a_slip_in_the_controller_is_not_blamed_on_the_gains(variant, old, new, hint):
    before = re.sub(r"(?m)^grade.*", "", sources()["levitator_controller"][0])
    names = {"__name__": "__main__"}
    exec(before.replace("Levitator(0)", f"Levitator({variant})"), names)
    exec(slip("levitator_controller", old, new), names)
    advice = grade("levitator_controller", (names["rig"], names["make_controller"])).message.splitlines()[5:]
    assert len(advice) == 1 and hint in advice[0]


@pytest.mark.parametrize("regulator", [(1, 0.1), (3, 1), (20, 0.005), (50, 0.01)])
def test_a_badly_tuned_controller_is_not_accused_of_a_slip(regulator):
    K, L = gains(regulator=regulator)
    result = grade("levitator_controller", (RIG, lambda: controller(RIG, K, L)))
    assert not result and not re.search("working gap|factor h", result.message)


def test_the_worked_solver_refuses_a_mode_on_the_axis_in_any_states():
    before, answer, _ = sources()["levitator_solver"]
    names = {"__name__": "__main__"}
    exec(before + answer, names)
    plant, rng = rl.examples.cart_pole(), np.random.default_rng(0)
    rooms = np.array([[-1.0, 1], [1, -1]])
    cases = [(rooms, np.eye(2, 1), -rooms, np.eye(1))]
    for U in np.linalg.qr(rng.standard_normal((25, 4, 4)))[0]:
        for weights in [0, 0, 1, 0], [0, 1, 1, 1]:
            cases.append((U @ plant.A @ U.T, U @ plant.B, U @ np.diag(weights) @ U.T, plant.R))
    for case in cases:
        with pytest.raises(ValueError, match="on the axis"):
            names["my_care"](*case)
    assert "Beyond the exercise" not in grade("levitator_solver", names["my_care"]).message


def test_a_solver_that_only_looks_at_the_poles_passes_with_a_remark():
    code = slip("levitator_solver", "in la.eigvals(H)", "in []").replace(">= 0", "> -1e-8")
    result = feedback("levitator_solver", code)
    assert result and "Beyond the exercise" in result.message


def test_without_an_integrator_the_feedback_lowers_the_voltage_of_a_heavier_ball_on_target():
    A, B = linear_model(RIG)
    for volts in 1, 20, 1000:
        assert rl.solve(rl.Problem(A, B, np.diag([1e6, 0, 0]), volts**-2)).K[0, 2] > 0


def test_the_filter_check_gives_its_figures_while_the_regulator_is_too_slow():
    feedback = grade("levitator_filter", (RIG, *gains(regulator=(3, 0.1))))
    assert not feedback and "Mend K" in feedback.message and "modulus margin 0." in feedback.message


def test_the_regulator_check_does_not_blame_a_filter():
    message = grade("levitator_regulator", (RIG, gains(regulator=(1, 0.1))[0])).message
    assert "drops too far" in message and "filter" not in message


def test_a_solver_by_the_sign_iteration_passes_and_one_cut_short_fails():
    code = """
def my_care(A, B, Q, R):
    S = B @ np.linalg.inv(R) @ B.T
    W = np.block([[A, -S], [-Q, -A.T]])
    for _ in range(60):
        W = (W + np.linalg.inv(W)) / 2
    N, M = np.hsplit(W + np.eye(len(W)), 2)
    P = np.linalg.lstsq(M, -N, rcond=1e-30)[0]
    poles = np.linalg.eigvals(A - S @ P)
    assert poles.real.max() < -1e-9 * abs(poles).max()
    return P
"""
    assert_correct("levitator_solver", code)
    assert_hint("levitator_solver", code.replace("range(60)", "range(12)"), "levitator's")


def test_what_the_text_says_of_the_players():
    def captions(demo, **setting):
        film = demo.film(**setting)
        return [film.draw(k) for k in range(len(film))]

    assert captions(show.levitator_motion())[-1].endswith("The ball falls")
    errors = [float(words.split()[-3]) for words in captions(show.levitator_weights())]
    assert errors == sorted(errors, reverse=True) and errors[-1] > 0.05
    assert all(float(words.split()[-3]) < 0.05 for words in captions(show.levitator_weights(), integral=True))
    windup = captions(show.levitator_windup())
    assert ["hits the magnet" in words for words in windup] == [False, False, True, True]
    assert float(windup[0].split()[-5]) < float(windup[1].split()[-5])
    for place in "the acceleration", "the voltage":
        words = [
            caption.replace(",", "").split() for caption in captions(show.levitator_filter(), shares=place)
        ]
        margins, noises = np.array([(w[2], w[5]) for w in words], dtype=float).T
        assert margins[0] < MARGIN and noises[-1] > LINEAR_NOISE and (np.diff([margins, noises]) >= 0).all()
    assert margins[-1] > 0.75


def test_the_players_wait_for_an_answer():
    def stub():
        raise NotImplementedError

    for demo in show.levitator_regulator(RIG, ...), show.levitator_tests(RIG, stub):
        assert "Not attempted yet" in demo.player().note
    assert "does not stabilize" in show.levitator_regulator(RIG, [1, 1, 1, 1]).player().note
