"""Shell tables: p(ℓ′|ℓ) is the share of a shell-ℓ node's neighbours that lie in shell ℓ′.

A table has a row for each ℓ = 1 … L and a column for each ℓ′ = 0 … L, then one for all
farther shells. L is less than ℓ_max where the network has no more shells.
"""

import math
from collections.abc import Callable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from sisdash import _checks
from sisdash._checks import Floats
from sisdash.networks.distances import count_shell_edges, sample_pairs
from sisdash.networks.euclidean import euclidean_pairs, euclidean_table
from sisdash.networks.graph import Ints, Network

T = TypeVar("T")

SHELL_KINDS = ("hops", "euclidean")
MAX_SHELLS = 200
USUAL_DEPTH = 15
_PAIRS_PER_SHELL = 20_000

_searches: WeakKeyDictionary[Network, dict[tuple[str, int], Any]] = WeakKeyDictionary()


def _once(net: Network, what: str, depth: int, search: Callable[[int], T]) -> T:
    """Search each network once, deep enough for any ℓ_max of the slider."""
    key, found = (what, max(depth, USUAL_DEPTH)), _searches.setdefault(net, {})
    if key not in found:
        found[key] = search(key[1])
    return found[key]


def shell_table(net: Network, lmax: int | None, shells: str = "hops") -> Floats:
    """By formula on a random regular graph, else counted. lmax=None takes every shell."""
    depth = MAX_SHELLS + 1 if lmax is None else _checks.whole("lmax", lmax, 1, MAX_SHELLS)
    if _checks.choice("shells", shells, SHELL_KINDS) == "euclidean":
        table = euclidean_table(net, depth)
    else:
        table = _spread(shell_shares(net, depth))
    if len(table) > MAX_SHELLS:
        allowed = f"this network has over {MAX_SHELLS} shells, so use a number up to {MAX_SHELLS}"
        raise _checks.InputError("lmax", lmax, allowed)
    return table


def shell_shares(net: Network, depth: int) -> Floats:
    """Row ℓ − 1 is p(ℓ−1|ℓ), p(ℓ|ℓ), p(ℓ+1|ℓ), with ℓ in hops."""
    if net.is_random and net.k0 > 2:
        return random_graph_shares(int(net.k0), net.n)[:depth]
    counts = _once(net, "table", depth, lambda deep: count_shell_edges(net, deep))[:depth]
    counts = counts[counts.any(axis=1)]
    return counts / counts.sum(axis=1, keepdims=True)


def shell_pairs(net: Network, lmax: int, shells: str = "hops") -> list[Ints]:
    """For ℓ = 1 … lmax, rows of two nodes in each other's shell ℓ, while there are any."""
    if shells == "euclidean":
        return euclidean_pairs(net, lmax)
    pairs = _once(net, "pairs", lmax, lambda deep: sample_pairs(net, deep, _PAIRS_PER_SHELL))
    existing = next((shell for shell, rows in enumerate(pairs) if not len(rows)), lmax)
    return pairs[: min(lmax, existing)]


def loop_weights(net: Network) -> tuple[float, Floats | None, Floats | None]:
    """The long-range paper's θ, α and γ; None where the network has no such shell.

    Leaving out the one neighbour that must lead back, θ is the share of a shell-1 node's
    neighbours in shell 1, and α and γ are the shares back, level and on in shells 2 and 3.
    """
    shares = shell_shares(net, 3)
    if net.k0 <= 1:
        return 0.0, None, None
    free = (net.k0 * shares - [1, 0, 0]) / (net.k0 - 1)
    alpha, gamma = (free[row] if row < len(free) else None for row in (1, 2))
    return float(free[0, 1]), alpha, gamma


def random_graph_shell_sizes(k0: int, n: int) -> list[float]:
    """N_0, N_1, … by the multi-shell paper's Eqs. 9 and 10, while a shell holds a node."""
    sizes, beyond = [1.0], 1.0
    while True:
        farther = math.exp(-k0 / ((k0 - 2) * n) * ((k0 - 1) ** len(sizes) - 1))
        if n * (beyond - farther) < 1:
            return sizes
        sizes.append(n * (beyond - farther))
        beyond = farther


def random_graph_shares(k0: int, n: int) -> Floats:
    """The multi-shell paper's Eqs. 12 and 13, mended where Eq. 13 leaves [0, 1]."""
    sizes = random_graph_shell_sizes(k0, n)
    rows, forward = [], 1.0
    for shell, size in enumerate(sizes[1:], start=1):
        back = min(1.0, forward * sizes[shell - 1] / size)
        open_ends = (size - 1) * (1 - back)
        outside = n - sum(sizes[: shell + 1])
        is_last = shell == len(sizes) - 1 or outside <= 0
        same = 1 - back if is_last else open_ends * (1 - back) / (outside + open_ends)
        forward = 1 - back - same
        rows.append((back, same, forward))
        if is_last:
            break
    return np.array(rows)


def _spread(shares: Floats) -> Floats:
    table = np.zeros((len(shares), len(shares) + 2))
    for row, three in enumerate(shares):
        table[row, row : row + 3] = three
    return table
