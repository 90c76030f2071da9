"""Where to look after a step through the history."""

from engine.editing.network_edits import ROLES
from engine.editing.section_edits import timing_of
from engine.editing.tree_edits import Place, tree_of
from engine.network import Network


def changed_place(before: Network, after: Network, picked: str) -> Place | None:
    """The tree of the variable or reward that was changed, which is `picked` if that will do.

    One that is new, or declares something else, comes before the children whose trees followed.
    """
    if before.dynamic != after.dynamic:
        return None
    names = sorted([*after.variables, *after.rewards], key=lambda name: name != picked)
    for name in names:
        if name not in before.variables and name not in before.rewards:
            return Place(name, ())
    for name in names:
        if _declared(before, name) != _declared(after, name):
            return Place(name, ())
    for initial in (False, True):
        for name in names:
            if _family(before, name, initial) != _family(after, name, initial):
                return Place(name, (), initial)
    return None


def _declared(network: Network, name: str) -> tuple[object, ...]:
    sections = (network.variables, network.labels, network.notes, network.value_notes)
    roles = (name in getattr(network, role) for role in ROLES)
    texts = (section.get(name) for section in (*sections, network.criteria))
    return *texts, *roles, timing_of(network, name)


def _family(network: Network, name: str, initial: bool) -> tuple[object, ...]:
    arcs = network.initial_arcs if initial else network.declared_arcs
    return tree_of(network, name, initial), arcs.get(name)
