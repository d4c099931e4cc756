"""The mathematics of the problem: its data, residual, units, Lyapunov solves, conditioning."""
