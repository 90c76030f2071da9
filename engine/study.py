"""What trees, integration and the schedule gain on one network, measured."""

import time
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import inf

from engine.errors import LimitError, TsarError
from engine.evidence import Observations
from engine.inspection.pruning_effects import reversal_cost, typical_moves
from engine.learning.pruning import Curve
from engine.network import Network
from engine.policies import RANDOM, policy_names, with_policy
from engine.reversal.arcs import reverse, reversible_arcs
from engine.reversal.integration import integrate
from engine.simulation.evaluation import evaluate
from engine.simulation.generate import generate
from engine.simulation.plan import default_budget
from engine.simulation.savings.comparison import compare
from engine.simulation.savings.speedups import MethodResult
from engine.simulation.settings import SKIP_MODES
from engine.simulation.simulate import simulate
from engine.solving.solver import solve
from engine.trees import leaf_count

SLICES, TRIALS, OBSERVATION_SETS = 20, 1000, 5
POLICY_SLICES, POLICY_TRIALS, ROUNDS = 40, 10_000, 2
PRUNING_LOSS = 0.01  # nats
_IDLE = "noop"  # the competition's name for doing nothing


@dataclass(frozen=True)
class StaticStudy:
    """The last three sizes are summed over reversing each reversible arc once."""

    variables: int
    rows: int
    leaves: int
    arcs: int
    refused: int  # arcs whose reversal passes a limit, left out of the sums
    reversed_rows: int
    reversed_leaves: int
    simplified_leaves: int


@dataclass(frozen=True)
class PrunedStudy:
    loss: float
    leaves: int
    unused_arcs: int
    reversed_leaves: int  # summed over reversing each reversible arc once
    largest_move: float | None  # of any posterior, in drawn cases that show the sensors or sinks


@dataclass(frozen=True)
class DynamicStudy:
    variables: int
    sensors: int
    interest: str
    leaves: int
    integrated_leaves: int
    integrated_rows: int
    weighted: int  # arcs that the default budget left unreversed
    draws: dict[str, float]  # per trial, by skip mode
    ess: dict[bool, float]  # mean over slices and observation sets, with and without integration


@dataclass(frozen=True)
class SpeedupStudy:
    """From `compare`, with random actions where there are any."""

    best: str
    reference: str
    sets: int  # of drawn observations
    methods: dict[str, MethodResult]


@dataclass(frozen=True)
class PolicyRun:
    value: float
    standard_error: float
    draws: dict[str, float]  # per trial, by skip mode
    seconds: dict[str, float]  # by skip mode


@dataclass(frozen=True)
class BestStudy:
    """A hidden state may have only a bound."""

    value: float | None
    bound: float | None
    states: int | None  # that can be reached
    leaves: int  # of the one policy that serves every slice
    policy_value: float | None
    run: PolicyRun | None


@dataclass(frozen=True)
class PolicyStudy:
    """The sizes are those of the trees that are not policies, with the action as a parent."""

    variables: int
    actions: int
    rewards: int
    rows: int
    leaves: int
    runs: dict[str, PolicyRun]  # by policy
    best: BestStudy | None  # None if the problem is too large


def study_static(network: Network) -> StaticStudy:
    arcs, sizes = reversible_arcs(network), []
    for arc in arcs:
        with suppress(LimitError):
            plain, small = reverse(network, *arc).total, reverse(network, *arc, simplify=True).total
            sizes.append((plain.rows, plain.leaves, small.leaves))
    totals = [sum(column) for column in zip((0, 0, 0), *sizes, strict=True)]
    whole = len(network.variables), _rows(network), network.leaves()
    return StaticStudy(*whole, len(arcs), len(arcs) - len(sizes), *totals)


def study_pruned(network: Network) -> PrunedStudy:
    pruning = Curve(network).within(PRUNING_LOSS)
    return PrunedStudy(
        loss=pruning.loss,
        leaves=pruning.leaves,
        unused_arcs=len(pruning.unused_arcs),
        reversed_leaves=reversal_cost(pruning.network).leaves,
        largest_move=max(typical_moves(network, pruning.network), default=None),
    )


def study_dynamic(network: Network) -> DynamicStudy:
    """The variable of interest is the file's first, unless it names its own."""
    interest = (network.interest or tuple(network.variables))[:1]
    integrated, weighted, ess, observations = network, 0, {}, None
    if network.sensors:
        integration = integrate(network, budget=default_budget(network))
        integrated, weighted = integration.network, len(integration.weighted)
        sets = [generate(network, SLICES, seed=seed)[0] for seed in range(OBSERVATION_SETS)]
        observations = sets[0]
        for on in (True, False):
            ess[on] = sum(_mean_ess(network, each, interest, on) for each in sets) / len(sets)
    try:
        draws = _draws(network, observations, interest, resample=False)
    except TsarError:  # every trial died
        draws = _draws(network, observations, interest, resample=True)
    return DynamicStudy(
        variables=len(network.variables),
        sensors=len(network.sensors),
        interest=interest[0],
        leaves=network.leaves(),
        integrated_leaves=integrated.leaves(),
        integrated_rows=_rows(integrated),
        weighted=weighted,
        draws=draws,
        ess=ess,
    )


def study_speedups(network: Network) -> SpeedupStudy:
    found = compare(network, policy=RANDOM if network.decisions else None)
    return SpeedupStudy(found.best, found.reference, found.sets, found.methods)


def study_policies(network: Network) -> PolicyStudy:
    chance = [name for name in network.variables if name not in network.decisions]
    policies = [name for name in (_IDLE, RANDOM) if name in policy_names(network)]
    return PolicyStudy(
        variables=len(chance),
        actions=network.rows(network.decisions),
        rewards=len(network.rewards),
        rows=sum(network.rows(network.parents(name)) for name in chance),
        leaves=network.leaves(chance),
        runs={name: _run_policy(with_policy(network, name)) for name in policies},
        best=_study_best(network),
    )


def _study_best(network: Network) -> BestStudy | None:
    try:
        best = solve(network, slices=POLICY_SLICES, steps=False)
    except LimitError:
        return None
    return BestStudy(
        value=best.value,
        bound=best.bound,
        states=best.states,
        leaves=sum(map(leaf_count, best.policy.values())),
        policy_value=best.policy_value,
        run=_run_policy(best.network) if best.policy else None,
    )


def _run_policy(network: Network) -> PolicyRun:
    """Each mode's least processor time, so that compiling is not counted."""
    draws, seconds = {}, dict.fromkeys(SKIP_MODES, inf)
    for _, mode in product(range(ROUNDS), SKIP_MODES):
        began = time.process_time()
        result = evaluate(network, slices=POLICY_SLICES, trials=POLICY_TRIALS, skip=mode)
        seconds[mode] = min(seconds[mode], time.process_time() - began)
        draws[mode] = float(result.draws.sum())
    return PolicyRun(result.value, result.standard_error, draws, seconds)


def _draws(
    network: Network, observations: Observations, interest: tuple[str, ...], resample: bool
) -> dict[str, float]:
    run = partial(simulate, network, observations, interest=interest, slices=SLICES, trials=TRIALS)
    return {mode: float(run(skip=mode, resample=resample).draws.sum()) for mode in SKIP_MODES}


def _mean_ess(
    network: Network, observations: Observations, interest: tuple[str, ...], on: bool
) -> float:
    try:
        run = simulate(network, observations, interest=interest, trials=TRIALS, integrate=on)
    except TsarError:  # every trial died
        return 0.0
    return float(run.ess.mean())


def _rows(network: Network) -> int:
    return sum(network.rows(network.parents(name)) for name in network.variables)
