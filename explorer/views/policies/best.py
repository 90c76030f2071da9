"""The best policy, in as few trees as will do, or else a bound, or why there is neither."""

from contextlib import suppress
from typing import NamedTuple

from engine.arguments import Progress
from engine.errors import LimitError, Problem, TsarError
from engine.evidence import Observations
from engine.inference.posteriors import posteriors
from engine.names import PRIME
from engine.network import Network
from engine.policies import Policy, even, policy_of, under
from engine.simulation.evaluation import Outlook, exact_value, look_ahead
from engine.simulation.trust.value_checks import EXACT_WORK
from engine.solving.answers import Solution
from engine.solving.no_forgetting import memory_in
from engine.solving.solver import solve
from engine.solving.unrolling import open_in, outlook_of
from engine.trees import Leaf, Split, Tree
from engine.trees.algebra import joined, restrict
from explorer.views.policies.policy_names import policy_name
from explorer.views.policies.policy_values import gap
from explorer.wording.options import for_app

_MOST_TIDIED = 8  # decisions. Each costs a run of exact inference


class Best(NamedTuple):
    """With no `solution`, `why_not` says what stood in the way."""

    solution: Solution | None = None
    policy: Policy | None = None
    name: str = ""
    idle: tuple[str, ...] = ()  # decisions that make no difference under this policy
    why_not: str = ""

    @property
    def ceiling(self) -> float | None:
        """The best value or, failing that, the bound."""
        if self.solution is None:
            return None
        return self.solution.value if self.solution.bound is None else self.solution.bound

    @property
    def is_reached(self) -> bool:
        """Whether the policy earns the best value, and not just nearly."""
        return self.solution is not None and self.solution.policy_value == self.ceiling

    @property
    def is_bound(self) -> bool:
        return self.solution is not None and self.solution.bound is not None


def common_outlook(network: Network, observations: Observations, slices: int | None) -> Outlook:
    """The slices that count for every policy: the solver's, unless observations fall among them."""
    with suppress(TsarError):
        outlook = outlook_of(network, observations, slices)
        if max(outlook.evidence.by_slice, default=0) <= outlook.counted.start:
            return outlook
    return look_ahead(network, observations, slices)


def find_best(
    network: Network, observations: Observations, slices: int | None, progress: Progress
) -> Best:
    """It never raises for a problem that cannot be solved: policies can still be compared."""
    try:
        _check_past(network, observations, slices)
        solution = solve(network, observations, slices=slices, steps=False, progress=progress)
    except TsarError as error:
        if error.problems[0].kind == "impossible":
            raise
        return Best(why_not=" ".join(for_app(error).splitlines()))
    if solution.bound is not None:
        return Best(solution)
    trees = _trees_in_force(solution)
    policy = policy_of(under(network, {**solution.policy, **trees}))
    outlook = solution.outlook.under(under(network, policy))
    if network.dynamic or len(trees) > _MOST_TIDIED:
        first = [name for name in trees if name + PRIME in policy and 0 in outlook.counted]
        differs = any(policy[name + PRIME] != policy[name] for name in first)
        return Best(solution, policy, policy_name(network, trees) + ", after slice 0" * differs)
    idle = _idle(outlook, trees, solution.value or 0)
    trees = {name: tree for name, tree in trees.items() if name not in idle}
    return Best(solution, policy, policy_name(network, trees, _possible(outlook, trees)), idle)


def open_decisions(outlook: Outlook) -> list[str]:
    """In the order in which they are made, less those that the observations have set."""
    evidence, counted = outlook
    in_order = memory_in(evidence.network).knows
    still_open = {name for t in counted[:2] for name in open_in(evidence, t)}
    return [name for name in in_order if name in still_open]


def _check_past(network: Network, observations: Observations, slices: int | None) -> None:
    solved = outlook_of(network, observations, slices)
    if solved.counted != common_outlook(network, observations, slices).counted:
        t = solved.counted.start
        decision = open_in(solved.evidence, t)[0]
        cause = f"The observations do not say what {decision} was in slice {t:,}."
        raise TsarError(Problem(cause, "Give it a value in every observed slice."))


def _trees_in_force(solution: Solution) -> dict[str, Tree]:
    """Without the branches for actions that an earlier decision never takes."""
    network, trees = solution.outlook.evidence.network, {}
    taken: dict[str, frozenset[int]] = {}
    for name in open_decisions(solution.outlook):
        trees[name] = tree = joined(restrict(solution.policy[name], taken))
        if isinstance(tree, Leaf) and (not network.dynamic or name in network.once):
            taken[name] = frozenset({tree.index(1)})
    return trees


def _idle(outlook: Outlook, trees: Policy, value: float) -> tuple[str, ...]:
    """Decisions that could all be made at random, at no loss."""
    network, idle = outlook.evidence.network, []
    with suppress(LimitError):
        for name in trees:
            careless = under(network, {name: even(len(network.values(name)))})
            if not gap(exact_value(outlook.under(careless), max_work=EXACT_WORK).value, value):
                network = careless
                idle.append(name)
    return tuple(idle)


def _possible(outlook: Outlook, trees: Policy) -> dict[str, list[int]]:
    """The values that can arise under the policy, of each variable that a tree tests first."""
    names = list(dict.fromkeys(t.variable for t in trees.values() if isinstance(t, Split)))
    with suppress(LimitError):
        found = posteriors(outlook.evidence, names, max_work=EXACT_WORK).values
        return {name: found[name][0].nonzero()[0].tolist() for name in names}
    return {}
