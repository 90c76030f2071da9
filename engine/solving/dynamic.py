"""The best decisions in a model that runs over time.

With the state in full view, backward induction finds them. With a hidden state the best action
depends on all that was ever seen, so the slices are unrolled. Where that is too large, the value
with everything in view is an upper bound.
"""

from collections.abc import Iterator
from contextlib import suppress

from engine.arguments import Progress
from engine.errors import LimitError, Problem
from engine.names import PRIME
from engine.policies import Policy, under
from engine.simulation.evaluation import Outlook
from engine.solving.answers import Method, Solution, action_values
from engine.solving.backup_order import Plans, Sight, plans_for
from engine.solving.backward_induction import sweep
from engine.solving.elimination import Eliminator
from engine.solving.initial_diagram import first_diagram
from engine.solving.reachable_states import Reachable
from engine.solving.stationary_policy import Tried, completed, one_tree
from engine.solving.unrolling import at, diagram_of, names_at, open_in, unrolled
from engine.trees import Tree, renamed, tested
from engine.trees.algebra import joined, restrict
from engine.words import some

_SLICES_TRIED = 4  # whose own best trees are tried in every slice


def solve_over_time(outlook: Outlook, progress: Progress) -> Solution:
    """Raises `LimitError`, with the model's size, if no way fits."""
    plans = plans_for(outlook.evidence, Sight.KNOWN)
    if plans.hidden:
        with suppress(LimitError):
            return _by_unrolling(outlook, progress)
        return _bounded(outlook, plans, progress)
    try:
        return _by_induction(outlook, plans, progress)
    except LimitError:
        with suppress(LimitError):  # a few slices of a model with very many states
            return _by_unrolling(outlook, progress)
        raise


def _by_induction(outlook: Outlook, plans: Plans, progress: Progress) -> Solution:
    reachable = Reachable(outlook.evidence, plans, progress)
    best = sweep(outlook, reachable, progress)
    tree = one_tree(outlook, reachable, best, progress)
    actions = {
        name: dict(zip(outlook.evidence.network.values(name), best.actions.tolist(), strict=True))
        for name in (turn.stage.name for turn in best.turns[:1])
    }
    states = max((len(turn.taken) for turn in best.turns), default=None)
    return _with_tree(outlook, Method.INDUCTION, best.value, tree, actions, states)


def _by_unrolling(outlook: Outlook, progress: Progress) -> Solution:
    diagram, tables = diagram_of(outlook), Eliminator(progress)
    value, by_slice = tables.best(diagram)
    tried = [_tried(outlook, policy, progress) for policy in _policies_in(outlook, by_slice)]
    if not any(each.earns(value) for each in tried):
        with suppress(LimitError):
            plans = plans_for(outlook.evidence, Sight.SENSED)
            reachable = Reachable(outlook.evidence, plans, progress)
            grown = one_tree(outlook, reachable, sweep(outlook, reachable, progress), progress)
            may_peek = outlook.evidence.network.observed_from
            tried.append(_tried(outlook, grown.policy, progress) if may_peek else grown)
    actions = {
        name.rpartition(" [")[0]: action_values(diagram, name, tables)
        for name in list(diagram.knows)[:1]
    }
    tree = max(tried, key=lambda each: each.merit)
    return _with_tree(outlook, Method.UNROLLING, value, tree, actions)


def _bounded(outlook: Outlook, hiding: Plans, progress: Progress) -> Solution:
    hidden, slices = some(hiding.hidden), len(outlook.counted)
    why = f"The decisions do not see {hidden}, and {slices:,} slices are too many to solve."
    try:
        reachable = Reachable(outlook.evidence, plans_for(outlook.evidence, Sight.ALL), progress)
    except LimitError as error:
        raise LimitError(*error.problems, Problem(why)) from None
    note = f"{why} The bound is the value if everything were seen. Fewer slices may be solved."
    bound = sweep(outlook, reachable, progress).value
    return Solution(outlook, Method.BOUND, bound=bound, notes=(note,))


def _with_tree(
    outlook: Outlook,
    method: Method,
    value: float,
    tree: Tried,
    actions: dict[str, dict[str, float]],
    states: int | None = None,
) -> Solution:
    return Solution(
        outlook,
        method,
        value=value,
        policy_value=value if tree.earns(value) else tree.value,
        policy=tree.policy,
        actions=actions,
        states=states,
    )


def _policies_in(outlook: Outlook, by_slice: Policy) -> Iterator[Policy]:
    """Slice 0's best trees for slice 0, with one later slice's for all the others."""
    evidence, counted = outlook
    network = evidence.network

    def trees_of(t: int) -> dict[str, Tree]:
        names = {unrolled: name for name, unrolled in names_at(network, t).items()}
        trees = {}
        for name in open_in(evidence, t):
            tree = by_slice[at(name, t)]
            forgotten = {older: frozenset({0}) for older in tested(tree) if older not in names}
            trees[name] = joined(renamed(restrict(tree, forgotten), names))
        return trees

    first = trees_of(0) if 0 in counted else {}
    for later in [trees_of(t) for t in counted if t][:_SLICES_TRIED] or [{}]:
        own = {name + PRIME: tree for name, tree in first.items() if later.get(name) != tree}
        yield completed(network, later | own)


def _tried(outlook: Outlook, policy: Policy, progress: Progress) -> Tried:
    following = outlook.under(under(outlook.evidence.network, policy)).without_peeking()
    diagram = first_diagram(*unrolled(following, deciding=False))
    return Tried(Eliminator(progress).best(diagram).value, policy)
