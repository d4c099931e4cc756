"""The three methods against closed forms and SciPy, and what their step records promise."""

import dataclasses

import numpy as np
import pytest
import scipy.linalg as la

import riccati_lesson as rl
from riccati_lesson import examples

from ..plants import METHODS, each_method
from ..reference import relative_error

CLOSED_FORMS = [
    examples.double_integrator(),
    examples.hidden_mode(),
    examples.circulant(12),
    examples.integrator_chain(6, q=3, r=0.5),
    examples.weak_input(0.1),
    examples.large_coupling(10),
    examples.near_axis(0.1),
    examples.poorly_scaled(2),
]
EVERY_SOLVER = pytest.mark.parametrize("method", [*METHODS.values(), rl.solve], ids=[*METHODS, "solve"])


def steps_of(method, problem, **options):
    steps = []
    method(problem, on_step=steps.append, **options)
    return steps


@EVERY_SOLVER
def test_closed_forms(method):
    for problem in CLOSED_FORMS:
        solution = method(problem)
        assert relative_error(solution.P, problem.exact) < 1e-11, problem
        assert solution.residual < 1e-12 and solution.poles.real.max() < 0


@EVERY_SOLVER
def test_random_plants_against_scipy(method):
    for n in range(1, 25):
        problem = examples.random_plant(n, max(1, n // 3), seed=n)
        P = la.solve_continuous_are(problem.A, problem.B, problem.Q, problem.R)
        assert relative_error(method(problem).P, P) < 1e-8, n


@EVERY_SOLVER
@pytest.mark.parametrize("seed", range(4))
def test_cross_term(method, seed):
    rng = np.random.default_rng(seed)
    A, B, root = rng.standard_normal((5, 5)), rng.standard_normal((5, 2)), rng.standard_normal((9, 7))
    weight = root.T @ root
    Q, R, cross = weight[:5, :5], weight[5:, 5:], weight[:5, 5:]
    P = la.solve_continuous_are(A, B, Q, R, s=cross)
    solution = method(rl.Problem(A, B, Q, R, cross))
    assert relative_error(solution.P, P) < 1e-9
    assert relative_error(solution.K, la.solve(R, B.T @ P + cross.T)) < 1e-9


@EVERY_SOLVER
def test_zero_is_a_proper_solution(method):
    problem = rl.Problem([[-1, 2], [-3, -1]], [0, 1], np.zeros((2, 2)), 1)
    solution = method(problem)
    assert np.abs(solution.P).max() < 1e-14
    assert np.isfinite(rl.condition_number(problem, solution.P))


def test_the_poles_of_the_vehicle_string():
    quartics = ([1, 0, -1, 0, 40 * np.sin(k * np.pi / 10) ** 2] for k in range(1, 5))
    poles = [-1, *(root for quartic in quartics for root in np.roots(quartic) if root.real < 0)]
    assert np.allclose(np.poly(rl.solve(examples.vehicle_string(5)).poles), np.poly(poles))


@each_method
def test_records_are_numbered_and_immutable(method):
    steps = steps_of(method, examples.cart_pole())
    assert [step.k for step in steps] == list(range(len(steps)))
    with pytest.raises(dataclasses.FrozenInstanceError):
        steps[0].k = 1
    assert not any(
        value.flags.writeable for value in vars(steps[1]).values() if isinstance(value, np.ndarray)
    )


@pytest.mark.parametrize("method", [rl.sign, rl.schur])
def test_a_run_that_fails_has_delivered_its_steps(method):
    steps, undamped = [], rl.Problem([[0, 1], [-1, 0]], [0, 1], np.zeros((2, 2)), 1)
    with pytest.raises(rl.RiccatiError, match="imaginary axis"):
        method(undamped, on_step=steps.append, check=False)
    assert steps


@each_method
@pytest.mark.parametrize(
    "kind", [StopIteration, GeneratorExit, KeyboardInterrupt, la.LinAlgError, rl.RiccatiError]
)
def test_whatever_a_hook_raises_passes_through(method, kind):
    for last in range(4):
        raised = kind("enough")

        def stop(step, last=last, raised=raised):
            if step.k == last:
                raise raised

        with pytest.raises(kind) as caught:
            method(examples.random_plant(7, 2), on_step=stop)
        assert caught.value is raised


def test_newton_steps_are_kleinmans_and_decrease():
    problem = examples.planar_quadrotor()
    steps = steps_of(rl.newton, problem, K0=20 * rl.solve(problem).K)
    assert steps[0].change == np.inf
    for step, following in zip(steps, steps[1:], strict=False):
        cost = problem.Q + step.K.T @ problem.R @ step.K
        assert np.allclose(step.P, la.solve_continuous_lyapunov((problem.A - problem.B @ step.K).T, -cost))
        assert np.allclose(following.K, la.solve(problem.R, problem.B.T @ step.P))
        assert following.change == pytest.approx(relative_error(following.P, step.P))
        assert la.eigvalsh(step.P - following.P)[0] > -1e-10 and step.poles.real.max() < 0


@pytest.mark.filterwarnings("ignore::riccati_lesson.AccuracyWarning")
def test_newton_on_the_chain_goes_past_a_pessimistic_floor():
    chain, steps = examples.integrator_chain(21), []
    P = rl.newton(chain, K0=np.poly(-np.ones(21))[:0:-1], on_step=steps.append).P
    assert steps[-1].floor > 1
    assert relative_error(P, chain.exact) < 1e-6


def test_uncertain_data_ends_newton_sooner():
    problem = examples.vehicle_string()
    rough, steps = (
        rl.newton(problem, uncertainty=[1e-4, 0, 1e-6]),
        steps_of(rl.newton, problem, uncertainty=1e-4),
    )
    assert "floor" in rough.stop_reason and rough.iterations < rl.newton(problem).iterations
    assert steps[-1].floor == pytest.approx(1e-4 * rl.condition_number(problem, rough.P))
    assert relative_error(rough.P, rl.solve(problem).P) < 1e-4


@pytest.mark.parametrize("line_search", [False, True])
@pytest.mark.parametrize("uncertainty", [1e-3, 1e-5, 1e-8])
@pytest.mark.parametrize("e", [1e-2, 1e-4, 1e-7])
def test_the_floor_waits_while_the_error_only_halves(e, uncertainty, line_search):
    problem = examples.near_axis(e)
    solution = rl.newton(problem, 5 * np.eye(2), uncertainty=uncertainty, line_search=line_search)
    assert relative_error(solution.P, problem.exact) <= 1.1 * uncertainty


def test_line_search_skips_the_halving():
    problem, K0 = examples.double_integrator(), [1, 1e-7]
    assert rl.newton(problem, K0, line_search=True).iterations < rl.newton(problem, K0).iterations / 2


def test_an_unstable_K0_is_refused_or_leads_to_another_solution():
    problem = rl.Problem(1, 1, 1, 1)
    with pytest.raises(rl.RiccatiError, match="K0 does not stabilize"):
        rl.newton(problem, K0=0)
    with pytest.warns(rl.AccuracyWarning, match="does not stabilize"):
        assert rl.newton(problem, K0=0, check=False).P.item() == pytest.approx(1 - np.sqrt(2))


def test_newton_finds_a_K0_for_a_plant_that_is_only_stabilizable():
    problem = rl.Problem(la.block_diag([[0, 1], [0, 0]], [[-1e-3]], [[2]]), [0, 1, 0, 1], np.eye(4), 1)
    assert relative_error(rl.newton(problem).P, rl.solve(problem).P) < 1e-11


@pytest.mark.filterwarnings("ignore::riccati_lesson.AccuracyWarning")
@pytest.mark.parametrize("friction", [1e-3, 1e-4, 1e-5])
@pytest.mark.parametrize("torque", [300, 3000])
def test_newton_finds_a_K0_where_the_poles_span_many_decades(torque, friction):
    # A body that is turned by a reaction wheel: only the wheel's friction changes their total momentum.
    A = la.block_diag([[0, 1], [0, 0]], [[0, 1], [50, 0]], -friction * np.eye(2))
    B = np.array([[0, -100, 0, -30, torque, 0], [0, -100, 0, 30, 0, torque]]).T
    problem = rl.Problem(A, B, np.eye(6), 1)
    assert relative_error(rl.newton(problem).P, rl.solve(problem).P) < 1e-6


@pytest.mark.parametrize("scaling", [None, "determinant", "norm"])
def test_sign_steps_follow_the_iteration(scaling):
    problem = examples.dc_motor()
    steps = steps_of(rl.sign, problem, scaling=scaling)
    assert np.array_equal(steps[0].W, problem.H)
    for step, following in zip(steps, steps[1:], strict=False):
        W = following.scale * step.W
        assert relative_error(following.W, (W + la.inv(W)) / 2) < 1e-10
    assert all(step.scale == 1 for step in steps) == (scaling is None)
    assert steps[-1].distance < 1e-10 and np.allclose(steps[-1].eigenvalues, [-1] * 3 + [1] * 3)


@pytest.mark.parametrize("scaling", ["determinant", "norm"])
def test_scaling_skips_the_halving(scaling):
    problem = examples.large_coupling()
    assert rl.sign(problem, scaling).iterations < rl.sign(problem).iterations / 2


def test_matrix_sign():
    X = np.random.default_rng(0).standard_normal((3, 3))
    jordan = np.array([[-2, 1, 0], [0, -2, 0], [0, 0, 1e-3 + 5j]])
    assert np.allclose(rl.matrix_sign(X @ jordan @ la.inv(X)), X * [-1, -1, 1] @ la.inv(X))
    with pytest.raises(rl.RiccatiError, match="imaginary axis"):
        rl.matrix_sign([[0, 2], [-2, 0]])


@pytest.mark.parametrize("seed", range(6))
def test_schur_steps_are_similarities_that_sort_by_adjacent_swaps(seed):
    problem = examples.random_plant(7, 2, seed)
    steps = steps_of(rl.schur, problem)
    assert [step.stage for step in steps] == ["hamiltonian", "hessenberg", "schur"] + ["swap"] * (
        len(steps) - 3
    )
    for step in steps:
        assert np.allclose(step.U @ step.T @ step.U.T, problem.H) and np.allclose(
            step.U.T @ step.U, np.eye(14)
        )
    for before, after in zip(steps[2:], steps[3:], strict=False):
        up, down = after.swapped
        assert (
            up.stop == down.start
            and after.eigenvalues[up].real.max() < 0 < after.eigenvalues[down].real.min()
        )
        others = np.r_[0 : up.start, down.stop : 14]
        assert np.allclose(after.eigenvalues[others], before.eigenvalues[others])
    assert (steps[-1].eigenvalues[:7].real < 0).all()
    assert rl.schur(problem).iterations == len(steps) - 3


def test_plain_schur_warns_of_what_balancing_cures():
    problem = examples.weak_input(1e-6)
    with pytest.warns(rl.AccuracyWarning):
        assert relative_error(rl.schur(problem).P, problem.exact) > 1e-8
    assert relative_error(rl.schur(problem, balance=True).P, problem.exact) < 1e-12


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda problem: rl.sign(problem, scaling="spectral"), "scaling must be"),
        (lambda problem: rl.newton(problem, K0=[1, 2, 3]), "K0 must be 1 × 2"),
        (lambda problem: rl.newton(problem, tol=-1), "tol"),
        (lambda problem: rl.newton(problem, uncertainty=np.nan), "uncertainty"),
        (lambda problem: rl.schur(problem, on_step=[]), "steps.append"),
        (lambda problem: rl.solve(problem.A), "Expected a Problem"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(rl.RiccatiError, match=cause):
        call(examples.pendulum())


def test_an_undefined_sign_is_not_blamed_on_eigenvalues_that_the_matrix_lacks():
    with pytest.raises(rl.RiccatiError, match="a matrix within rounding of it"):
        rl.matrix_sign(np.eye(6) + 1e8 * np.eye(6, k=1))


@pytest.mark.parametrize("method", [rl.newton, rl.sign, rl.schur])
def test_a_hook_that_is_falsy_gets_its_records(method):
    class Recorder(list):
        __call__ = list.append

    method(rl.examples.cart_pole(), on_step=(steps := Recorder()))
    assert [step.k for step in steps[:3]] == [0, 1, 2]


def test_uncertainty_is_one_number_or_three():
    with pytest.raises(rl.RiccatiError, match="three for A, Q and S, not 7"):
        rl.newton(rl.examples.cart_pole(), uncertainty=[1e-3] * 7)
