"""Evidence integration: reverse arcs until no sensor has an unobserved parent in its own slice."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from engine import limits, words
from engine.arguments import Progress, instance, progress_function, switch, whole_number
from engine.declared_arcs import dropped_arcs
from engine.display import Displayed
from engine.errors import Problem, TsarError
from engine.network import Network, with_trees
from engine.notes import Note, Option
from engine.reversal.arcs import Reversal, Size
from engine.reversal.ordering import Attempt, Search


@dataclass(frozen=True)
class Integration(Displayed):
    """For a dynamic network, everything but `initial_reversals` is about the transition slice."""

    network: Network = field(repr=False)
    sensors: tuple[str, ...]
    reversals: tuple[Reversal, ...]
    initial_reversals: tuple[Reversal, ...]
    weighted: tuple[tuple[str, str], ...]  # arcs into sensors that the budget or a decision left
    final_leaves: int  # over the sensors and their ancestors in the slice
    tried: tuple[Attempt, ...] = ()  # the orders that "auto" compared
    exhaustive: bool = False  # whether those were all the orders there are
    notes: tuple[str, ...] = field(default=(), repr=False)  # as for a reversal

    @property
    def total(self) -> Size:
        return Size.total([reversal.total for reversal in self.reversals])

    def __repr__(self) -> str:
        parts = [words.count(len(self.reversals), "reversal"), self.total.in_words()]
        if self.weighted:
            parts.append(f"{words.count(len(self.weighted), 'arc')} left to be weighted")
        return f"<Integration of {words.some(self.sensors, 3)}: {'; '.join(parts)}>"


def integrate(
    network: Network,
    sensors: Iterable[str] | None = None,
    *,
    order: Iterable[str] | Literal["auto"] | None = None,
    simplify: bool = False,
    budget: int | None = None,
    progress: Progress | None = None,
) -> Integration:
    """Reverses arcs until no sensor has an unobserved parent in its own slice.

    `sensors` are by default the network's own. `simplify` is as for `reverse`.

    `order` lists the parents to reverse first, where that is legal; "auto" searches for the
    fewest final leaves. With a `budget`, a reversal that would take a slice past that many
    leaves is left out, and its arc is weighted in simulation like any other. `progress` is
    called before each reversal with a rough share done, and may raise to stop the work.

    Returns an `Integration`: the new `network`, its `reversals` in order, their `total` size, and
    the arcs that were left to be `weighted`.

    >>> import engine, sample_networks
    >>> paper = engine.load(sample_networks.path("paper"))
    >>> integrate(paper).network.in_slice_parents("O")
    ()
    """
    instance(network, Network, "network")
    simplify = switch(simplify, "simplify option")
    budget = None if budget is None else whole_number(budget, "budget")
    chosen = network.require(network.sensors if sensors is None else sensors, "sensor")
    if not chosen:
        remedy = Note("Name some", Option.SENSORS, ".")
        raise TsarError(Problem("There are no sensors to integrate.", remedy))
    if budget is not None and not 0 < budget <= limits.MAX_LEAVES:
        cause = f"The budget is {budget:,} leaves."
        raise TsarError(Problem(cause, f"Give one from 1 to {limits.MAX_LEAVES:,}."))
    auto = isinstance(order, str) and order == "auto"
    preferred = network.reversal_order if order is None or auto else network.require(order)

    report, parts = progress_function(progress) or (lambda share: None), 1 + network.dynamic

    def run(part: Network, done: int) -> tuple[Search, tuple[Reversal, ...]]:
        search = Search(
            part, chosen, simplify, budget, lambda share: report((done + share) / parts)
        )
        return search, search.best(preferred) if auto else search.follow(preferred)

    search, reversals = run(network, 0)
    result = reversals[-1].network if reversals else network
    initial = network.initial
    at_start: tuple[Reversal, ...] = ()
    if initial is not None:
        _, at_start = run(network.first_slice, 1)
        start = at_start[-1].network if at_start else network.first_slice
        initial = {
            v: tree for v, tree in start.cpts.items() if v in initial or tree is not result.cpts[v]
        }
    report(1)
    result = with_trees(result, {}, initial=initial, sensors=chosen)
    return Integration(
        network=result,
        sensors=chosen,
        reversals=reversals,
        initial_reversals=at_start,
        weighted=search.arcs_left(result),
        final_leaves=search.final_leaves(result),
        tried=tuple(search.tried.values()),
        exhaustive=search.exhaustive,
        notes=tuple(dropped_arcs(network, result)),
    )
