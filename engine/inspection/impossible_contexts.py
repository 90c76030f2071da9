"""Which contexts have probability 0. Only zeros can cause that, so only CPTs with zeros count."""

from collections.abc import Callable, Iterable
from contextlib import suppress

import numpy as np

from engine.errors import LimitError
from engine.inference.factors import Factor, cpt_factor, eliminate, product
from engine.names import PRIME
from engine.network import Network
from engine.trees import Context
from engine.trees.grafting import leaves_of

_MAX_CELLS = 2**16  # larger questions are left unanswered, so that a check stays quick
_MAX_CONSTRAINTS = 60


class Support:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._constraints = {
            name: Factor((factor := cpt_factor(network, name)).names, np.sign(factor.table))
            for name, tree in network.cpts.items()
            if name not in network.decisions  # another policy may take any action
            and network.rows((*network.parents(name), name)) <= _MAX_CELLS
            and len(network.parents(name)) < 32
            and any(0 in leaf for leaf in leaves_of(tree))
        }

    def test_for(self, variable: str) -> Callable[[Context], bool]:
        """A test of contexts over the variable's parents. It says False only when it is sure."""
        network, parents = self._network, self._network.parents(variable)
        above = network.ancestors([variable]) - {variable}
        nearest = [
            name for name in reversed(network.order) if name in above and name in self._constraints
        ]
        factors = [self._constraints[name] for name in nearest[:_MAX_CONSTRAINTS]]
        past = (name for name in parents if network.is_previous(name))
        factors += self._ever_taken(n for n in past if network.base(n) not in network.decisions)
        left = [factor for factor in factors if set(factor.names) <= set(parents)]
        with suppress(LimitError):
            left = eliminate(factors, parents, np.maximum, _MAX_CELLS)[0]
        left = [factor for factor in left if not factor.table.all()]
        if left and network.rows({name for f in left for name in f.names}) <= _MAX_CELLS:
            left = [product(left)]

        def possible(context: Context) -> bool:
            for names, table in left:
                for axis, name in enumerate(names):
                    table = table.take(sorted(context[name]), axis) if name in context else table
                if not table.any():
                    return False
            return True

        return possible

    def _ever_taken(self, primed: Iterable[str]) -> list[Factor]:
        """A value that no leaf gives any chance cannot have been taken in the previous slice."""
        factors = []
        for name in primed:
            parts = self._network, self._network.first_slice
            rows = [
                leaf for part in parts for leaf in leaves_of(part.cpts[name.removesuffix(PRIME)])
            ]
            factors.append(Factor((name,), np.sign(np.sum(rows, axis=0))))
        return factors
