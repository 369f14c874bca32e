"""One family of regular networks: a lattice at p = 0, a random regular graph at p = 1."""

import numpy as np

from sisdash import _checks
from sisdash.networks.graph import Network
from sisdash.networks.lattices import checked_lattice, neighbour_table, size_for
from sisdash.networks.rewiring import random_regular_table, rewired

MAX_NODES = 4_000_000
MAX_EDGES = 50_000_000


def fitted_size(k0: int, p: float, lattice: str, n: int) -> int:
    """The number of nodes that `network` gives, without building it."""
    if p < 1 and lattice != "ring":
        return size_for(lattice, n)
    if n <= k0:
        raise _checks.InputError("n", n, f"degree k0 = {k0} needs at least {k0 + 1} nodes")
    if n * k0 % 2:
        allowed = f"N·k0 must be even, so for k0 = {k0} use {n - 1} or {n + 1}"
        raise _checks.InputError("n", n, allowed)
    return n


def network(
    k0: int = 4, p: float = 1.0, lattice: str | None = None, n: int = 10_000, seed: int = 1
) -> Network:
    """A periodic lattice of degree k0, rewired with probability p; p = 1 is a random graph.

    `lattice` is honeycomb (k0 = 3), square or wheels (4), triangular or cubic (6), or ring (any
    k0); the default is the first that fits. A lattice takes the size nearest to n that it can.
    """
    k0 = _checks.whole("k0", k0, 2, 1000)
    p = _checks.number("p", p, 0, 1)
    lattice = checked_lattice(lattice, k0)
    n = _checks.whole("n", n, 3, min(MAX_NODES, 2 * MAX_EDGES // k0))
    seed = _checks.whole("seed", seed, 0, _checks.MAX_SEED)
    n = fitted_size(k0, p, lattice, n)
    offsets = np.arange(0, (n + 1) * k0, k0, dtype=np.int32)
    if p == 1:
        return Network(offsets, random_regular_table(k0, n, seed).ravel(), p=p, is_random=True)
    return rewired(Network(offsets, neighbour_table(lattice, k0, n).ravel(), lattice), p, seed)
