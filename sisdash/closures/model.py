"""A closure set up on one network."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from sisdash import _checks
from sisdash._checks import Floats
from sisdash.closures.dynamics import Trajectory, trajectory
from sisdash.closures.steady import Branch, Ending, at_high_rate, follow, growth_rate
from sisdash.closures.system import ClosureError, System

_MAX_RATE = 1e4
_MAX_TIME = 1e6


class Model:
    """Time is in units of the mean infectious period, and λ is the infection rate per edge."""

    def __init__(self, name: str, system: System) -> None:
        self.name, self._system = name, system
        self._followed: Branch | None = None
        self._max_rate = _checks.max_rate(system.dt, _MAX_RATE)

    def __repr__(self) -> str:
        return f"<{self.name} closure with {self._system.size} unknowns>"

    def threshold(self) -> float:
        """The least λ with a stable endemic state."""
        if self._branch.ending is Ending.LOST:
            raise ClosureError(self._branch_note())
        return float(self._branch.least_rate)

    def prevalence(self, lams: ArrayLike) -> Floats:
        """The steady ρ at each rate: the stable endemic state, or 0 below the threshold."""
        rates = _checks.numbers("lams", lams, 0, self._max_rate)
        rho = self._steady_or_nan(rates)
        if np.isnan(rho).any():
            raise ClosureError(f"No steady state at λ = {rates[np.isnan(rho)][0]:g}.")
        return rho

    def invasion(self, lam: float, times: ArrayLike, rho0: float = 0.01) -> Floats:
        """ρ at each time, from a random start at t = 0.

        A RuntimeWarning reports a negative probability. Once ρ or a P_II has left [0, 1], the
        values are NaN.
        """
        path = self._trajectory(lam, times, rho0)
        if path.note:
            warnings.warn(f"{self.name}: {path.note}", RuntimeWarning, stacklevel=2)
        return path.prevalence

    def correlation(self, lam: float) -> Floats:
        """The steady F_II(1), F_II(2), … as far as the closure tracks them."""
        rho, state = self._steady_state(lam)
        return self._system.infected_pairs(state) / rho**2

    @property
    def _branch(self) -> Branch:
        # Not a cached_property: in Python 3.11 that makes all models wait on one lock.
        if self._followed is None:
            self._followed = follow(self._system)
        return self._followed

    def _steady_or_nan(self, lams: Floats) -> Floats:
        """NaN where the solver finds no steady state."""
        branch = self._branch
        rho = np.full(lams.size, np.nan if branch.ending is Ending.LOST else 0.0)
        is_high = lams * branch.points[0].u > 1
        is_on_branch = (lams > branch.least_rate) & ~is_high
        rho[is_on_branch] = branch.prevalence(lams[is_on_branch])
        for index in np.flatnonzero(is_high):
            point = at_high_rate(self._system, lams[index])
            rho[index] = point.rho if point and point.rho > 0.99 * branch.points[0].rho else np.nan
        return rho

    def _branch_end(self) -> tuple[float, float]:
        """The threshold, and ρ just above it; NaN if the branch was lost."""
        branch = self._branch
        if branch.ending is Ending.LOST:
            return np.nan, np.nan
        return self.threshold(), 0.0 if branch.ending is Ending.THRESHOLD else branch.points[-1].rho

    def _branch_note(self) -> str:
        """What a reader of the steady curve should know, if anything."""
        ending, last = self._branch.ending, self._branch.points[-1]
        if ending is Ending.THRESHOLD:
            return ""
        where = f"λ = {1 / last.u:.3g}, ρ = {last.rho:.2f}"
        if ending is Ending.FOLD:
            return f"It has two stable states, one of them ρ = 0, just above its fold at {where}."
        return f"The endemic branch {ending.value} at {where}."

    def _steady_state(self, lam: float) -> tuple[float, Floats]:
        lam = _checks.number("lam", lam, 0, self._max_rate)
        rho = float(self.prevalence(lam)[0])
        if rho <= 0:
            raise ClosureError(
                f"lam = {lam:g} has no endemic state, and so no steady F_II: "
                f"use a rate above the threshold {self.threshold():.4g}."
            )
        is_high = lam * self._branch.points[0].u > 1
        point = at_high_rate(self._system, lam) if is_high else None
        return rho, point.x if point else self._branch.state(self._system, rho)

    def _trajectory(self, lam: float, times: ArrayLike, rho0: float) -> Trajectory:
        return trajectory(
            self._system,
            _checks.number("lam", lam, 0, self._max_rate),
            _checks.numbers("times", times, 0, _MAX_TIME * (self._system.dt or 1)),
            _checks.number("rho0", rho0, 0, 1),
        )

    def _relaxation_time(self, lam: float) -> float:
        """The time scale of the slowest return to the endemic state, from the full Jacobian."""
        return -1 / growth_rate(self._system, self._steady_state(lam)[1], lam)
