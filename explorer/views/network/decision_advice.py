"""What the Network page says of decisions: each action's expected reward, or why there is none."""

from contextlib import suppress
from dataclasses import dataclass, field

import pandas as pd

from engine import words
from engine.arguments import Progress, held_at
from engine.errors import LimitError, TsarError
from engine.evidence.editing import with_observation
from engine.network import Network
from engine.rewards import criteria_of, lacks_rates
from engine.solving.answers import Solution, action_values, best_of
from engine.solving.elimination import Eliminator
from engine.solving.solver import solve, start
from explorer.controls.posteriors import at_random
from explorer.drawing.nodes import Stakes
from explorer.drawing.reward_formatting import amount, span


@dataclass(frozen=True, eq=False)
class Advice:
    sentence: str
    solution: Solution | None = None  # only if it has a best policy
    stakes: dict[str, Stakes] = field(default_factory=dict)  # by decision

    @property
    def first(self) -> str | None:
        """The first decision that is still open."""
        return next(iter(self.solution.actions), None) if self.solution else None

    @property
    def slice(self) -> int:
        """In which the actions are taken."""
        return self.solution.outlook.counted.start if self.solution else 0


def advise(network: Network, observations: pd.DataFrame, progress: Progress) -> Advice:
    """It never refuses: where there is no best action, the sentence says why."""
    if not network.rewards:
        return Advice("The network has no rewards, so no action is better than another.")
    if lacks_rates(network):
        criteria = words.listing(criteria_of(network))
        return Advice(
            f"No action is best until {criteria} are on one scale. Give their rates under Policies."
        )
    try:
        solution = solve(network, observations, steps=False, progress=progress)
    except LimitError as error:
        return Advice(f"Finding the best action is too large a problem. {error.problems[0].cause}")
    except TsarError as error:
        return Advice(_refusal(error))
    if solution.value is None:
        return Advice(
            "No best action is known, since the state is hidden and the slices are many. "
            f"No policy earns more than {amount(solution.bound or 0)} in {_counted(solution)}, "
            "which is the bound if everything were seen."
        )
    stakes = {name: Stakes(values, solution.value) for name, values in solution.actions.items()}
    for name in () if network.dynamic else network.decisions:
        with suppress(TsarError):
            stakes[name] = stakes.get(name) or _stakes(solution, observations, name, progress)
    return Advice(_verdict(solution, solution.value), solution, stakes)


def policy_in_words(network: Network, set_now: frozenset[str], best: Solution | None) -> str:
    """Under which policy the bars are worked out. `set_now` are the decisions that need none."""
    if not (open_now := [name for name in network.decisions if name not in set_now]):
        return ""
    if best:
        whole = best.policy_value == best.value
        return f"The bars follow the best {'policy' if whole else 'single policy tree found'}."
    random = [name for name in at_random(network) if name in open_now]
    if len(random) == len(open_now):
        return f"The bars assume random actions for {words.listing(random)}."
    rest = f", with {words.listing(random)} at random" if random else ""
    return f"The bars follow the policy that is saved with the network{rest}."


def _stakes(
    solution: Solution, observations: pd.DataFrame, name: str, progress: Progress
) -> Stakes:
    """A decision that is set is opened again, unless something that it led to has been seen."""
    evidence, tables = solution.outlook.evidence, Eliminator(held_at(progress, 1))
    network = evidence.network
    try:
        diagram = start(network, with_observation(observations, network, 0, name, None))
    except TsarError:
        taken = network.values(name)[evidence.at(0).decided[name]]
        return Stakes({taken: solution.value or 0}, None)
    best = best_of(diagram, tables, with_policy=False).value
    return Stakes(action_values(diagram, name, tables), best)


def _verdict(solution: Solution, value: float) -> str:
    dynamic = solution.outlook.evidence.network.dynamic
    reward = f"an expected reward of {amount(value)}"
    reward += f" in {_counted(solution)}" if dynamic else ""
    for name, values in solution.actions.items():
        when = f" in slice {solution.outlook.counted.start:,}" if dynamic else ""
        if best := Stakes(values, value).best_actions:
            ties = f" ({words.listing(best[1:])} would do as well)" if best[1:] else ""
            return f"The best action{when} is {name} = {best[0]}{ties}, for {reward}."
        return f"The best action of {name}{when} depends on what is known by then, for {reward}."
    return f"The actions that are set give {reward}."


def _counted(solution: Solution) -> str:
    counted = solution.outlook.counted
    return span(counted.start, counted.stop - 1)


def _refusal(error: TsarError) -> str:
    problem = error.problems[0]
    if problem.kind == "impossible":
        return "No action is best, since the evidence is impossible."
    if problem.kind == "open decision":
        return f"{problem.cause} Set that decision first."
    return f"The best action cannot be found. {problem.cause}"
