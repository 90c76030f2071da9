"""What a table format has no place for: taking it out of the network, and saying so."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.errors import Problem
from engine.formats.knowledge import Drawn, with_knowledge
from engine.formats.names import with_owners
from engine.formats.reading import LEFT_OUT
from engine.network import Network
from engine.notes import Kind
from engine.policies import known_at
from engine.rewards import criteria_of, lacks_rates, rated
from engine.trees import Split, tested, walk
from engine.words import count, some

ROLES: Kind = "roles"  # of the note on sensors, variables of interest and the reversal order
KEEP = "Save as YAML to keep them."
_MAX_POLICY_ROWS = 100_000


def lose(notes: list[Problem], cause: str, remedy: str = KEEP) -> None:
    notes.append(Problem(cause, remedy, kind=LEFT_OUT))


def with_policies(network: Network) -> list[str]:
    """The decisions whose choice is other than random."""

    def chooses(part: Network, name: str) -> bool:
        leaves = (node for _, node, _ in walk(part.cpts[name]) if not isinstance(node, Split))
        return any(min(leaf) < max(leaf) for leaf in leaves)

    return [
        name
        for name in network.decisions
        if chooses(network.first_slice, name)
        or (name not in network.once and chooses(network, name))
    ]


def is_diagram(network: Network, temporal: bool) -> bool:
    """Whether to write decision and utility nodes, where a format has them.

    Under a policy, a dynamic network is written as the Bayesian network that the policy makes,
    which other tools can unroll. That cannot be done if anything happens in one slice only.
    """
    if not network.dynamic or network.once or network.terminal or network.initial_rewards:
        return True
    return not with_policies(network) if network.decisions else temporal


def holdable(
    network: Network,
    notes: list[Problem],
    influence: bool = False,
    temporal: bool = False,
    drawn: Drawn = Drawn.ORDER,
) -> Network:
    """Says what the target has no place for, and takes out the decisions and rewards if need be.

    `influence` says that it has decision and utility nodes, and `temporal` that it has a form of
    its own for slices.
    """
    kept = _as_diagram(network, notes, temporal, drawn) if influence else _as_plain(network, notes)
    # Reading takes what a decision knows for a sensor.
    known = {network.base(name) for each in kept.decisions for name in known_at(kept, each)}
    if not known.issuperset(network.sensors) or network.interest or network.reversal_order:
        cause = "This format has no place for sensors, variables of interest or a reversal order."
        notes.append(Problem(cause, KEEP, kind=ROLES))
    rewards = [name for name in network.rewards if name not in kept.rewards]
    lost = {
        f"the discount of {network.discount:g}": network.discount != 1 and not kept.rewards,
        f"the horizon of {network.horizon}": network.horizon is not None and not kept.rewards,
        "that the sensors first report in slice 1": network.observed_from,
        f"the rewards {some(rewards)}": rewards,
    }
    if left_out := [what for what, is_set in lost.items() if is_set]:
        what = "; ".join(left_out)
        lose(notes, f"These are left out, since this form has no place for them: {what}.")
    return kept


def _as_plain(network: Network, notes: list[Problem]) -> Network:
    if network.decisions:
        cause = "Decisions are written as chance variables that follow the policy: "
        remedy = KEEP
        if network.dynamic and with_policies(network):
            remedy += " GeNIe, Hugin and XMLBIF files keep them under the policy `random`."
        lose(notes, f"{cause}{some(network.decisions)}.", remedy)
    if network.decisions or network.rewards:
        return replace(network, decisions=(), rewards={})
    return network


def _as_diagram(network: Network, notes: list[Problem], temporal: bool, drawn: Drawn) -> Network:
    if criteria := criteria_of(network):
        cause = f"This format has no place for criteria ({some(criteria)}), so "
        if lacks_rates(network):
            lose(notes, f"{cause}whatever opens the file will add up their rewards.")
        else:
            lose(notes, f"{cause}each reward is written at its rate.")
    network = rated(network)
    if unheld := [
        name
        for name in network.terminal
        if not temporal
        or name in network.initial_rewards
        or any(map(network.is_previous, tested(network.rewards[name])))
    ]:
        rewards = {name: tree for name, tree in network.rewards.items() if name not in unheld}
        network = replace(network, rewards=rewards)
    written = with_knowledge(network, drawn, notes)
    if drawn is Drawn.MEMORY and any(
        written.rows(written.declared_parents(name)) > _MAX_POLICY_ROWS
        for name in with_policies(network)
    ):
        cause = (
            "The arcs from what the decisions remember would make the policy's table too large. "
        )
        lose(notes, f"{cause}They are left out, so the best value in Hugin may be lower.")
        return with_knowledge(network, Drawn.ORDER, [])
    return written


def note_misfits(lost: Mapping[str, Sequence[str]], notes: list[Problem]) -> None:
    """`lost` has the parts of an edited file that had to go, each with its nodes."""
    if lost:
        cause = "These no longer fit their nodes, and are left out: "
        lose(notes, f"{cause}{'; '.join(with_owners(lost))}.", "")


def note_expectations(network: Network, notes: list[Problem]) -> None:
    if network.expectations:
        held = count(len(network.expectations), "expectation")
        lose(notes, f"This format has no place for the network's {held}.")


def note_policies(network: Network, notes: list[Problem]) -> None:
    """For a format whose decision nodes have arcs, and no table."""
    if chosen := with_policies(network):
        cause = f"This format has no place for a policy, so that of {some(chosen)} is left out."
        lose(notes, cause, "Save as YAML to keep it.")


def note_findings(network: Network, notes: list[Problem], slices: int | None, hard: bool) -> None:
    """`slices` is how many the form has, and `hard` whether it can hold a value that was seen."""
    if names := [
        name
        for name, findings in network.saved_evidence.items()
        if not hard
        or any(t >= (slices or t + 1) or not isinstance(seen, str) for t, seen in findings.items())
    ]:
        which = "the saved findings" if not hard else "soft or late findings, as are saved"
        lose(notes, f"This format has no place for {which} on {some(names)}.")
