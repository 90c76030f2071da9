"""The policies on offer for the open document, and those that are picked. No Streamlit."""

from itertools import count, product

from engine.errors import Problem, TsarError
from engine.formats import Reading
from engine.limits import MAX_NAME_LENGTH
from engine.network import Network
from engine.policies import RANDOM, Policy, certain, even, policy_of, under
from engine.policy_matching import matched_by_name
from explorer.views.policies.best import Best
from explorer.workspace import Workspace, building
from explorer.workspace.slots import Slot

MOST_COMPARED = 6  # beside the best
BEST = " best"  # the solver's policy. No name that a person gives starts with a space
OWN = "the network's own"
_COMPARED, _EDITED = Slot[list[str]](), Slot[str]()
_MOST_COMBINATIONS = 32


class Shelf:
    def __init__(self, work: Workspace) -> None:
        self._work, self.best = work, Best()
        written = building.written_policies(work)
        plain = _plain_policies(work.network)
        own = policy_of(work.network)
        if own not in (*written.values(), *plain.values()) or not work.network.decisions:
            written = {OWN: own, **written}
        self.policies = written | {name: plain[name] for name in plain if name not in written}
        self._written = list(written)

    def with_best(self, names: list[str]) -> list[str]:
        """The solver's policy first, if there is one."""
        return [BEST] * (self.best.policy is not None) + names

    def title(self, name: str) -> str:
        return self.best.name if name == BEST else name

    def network(self, name: str) -> Network:
        """Raises if an edit of the network has left the policy behind."""
        if name == BEST:
            return under(self._work.network, self.best.policy or {})
        work, policy = self._work, self.policies[name]
        if written_for := work.version.left_behind.get(name):
            policy = matched_by_name(policy, written_for, work.network)  # which says what is gone
        return work.remember(("under", name), lambda: under(work.network, policy))

    @property
    def compared(self) -> list[str]:
        """Unless the person has chosen: those that someone wrote, and some to measure them by."""
        chosen = _COMPARED.get(self._work) if self._work.network.decisions else None
        if chosen is None:
            chosen = self._written[-MOST_COMPARED:]
            if len(chosen) < 2 and self._work.network.decisions:
                plain = [name for name in self.policies if name not in chosen]
                idle = [name for name in plain if name in ("always noop", "always nothing")]
                room = MOST_COMPARED - len(chosen)
                few = len(plain) - 1 <= room  # `random` comes first, and is the one to give way
                chosen += plain[-room:] if few else [plain[0], *(idle or plain[1:2])]
        return [name for name in chosen if name in self.policies]

    def compare(self, names: list[str]) -> None:
        _COMPARED.set(self._work, names)

    @property
    def edited(self) -> str:
        name = _EDITED.get(self._work, "")
        if name in self.with_best(list(self.policies)):
            return name
        return next(iter(self.with_best(self.compared) or self.policies))

    def edit(self, name: str) -> None:
        _EDITED.set(self._work, name)

    def is_mine(self, name: str) -> bool:
        return name in self._work.policies

    def add(self, name: str, policy: Policy, change: str) -> None:
        """Under a free name. It joins the comparison, and is the one being edited."""
        name = self._free(name)
        self.compare([*self.compared, name][-MOST_COMPARED:])
        self._work.set_policies({**self._work.policies, name: policy}, change)
        self.edit(name)

    def change(self, name: str, policy: Policy, change: str) -> None:
        """A policy that is not the person's own stays as it is, and the change goes to a copy."""
        if self.is_mine(name):
            self._work.set_policies({**self._work.policies, name: policy}, change)
        else:
            self.add("my policy" if name in (OWN, BEST) else f"my {name}", policy, change)

    def rename(self, old: str, text: str) -> None:
        new = " ".join(text.split())[:MAX_NAME_LENGTH]
        if not new or new == old:
            return
        if new in self.policies:
            raise TsarError(Problem(f"There is already a policy {new}.", "Choose another name."))
        # The old name stays in the comparison, so that Undo brings the policy back there.
        self.compare([*self.compared, new] if old in self.compared else self.compared)
        policies = {new if name == old else name: p for name, p in self._work.policies.items()}
        self._work.set_policies(policies, f"renaming the policy {old}")
        self.edit(new)

    def adopt(self, name: str) -> None:
        """Makes it the network's own. The one that it replaces stays on the shelf."""
        work, policies = self._work, dict(self._work.policies)
        if OWN in self.policies and OWN not in policies:
            policies[self._free("the network's former")] = self.policies[OWN]
        change = f"using the policy {self.title(name)}"
        work.edit(Reading(self.network(name)), change, policies=policies)

    def remove(self, name: str) -> None:
        kept = {other: policy for other, policy in self._work.policies.items() if other != name}
        self._work.set_policies(kept, f"deleting the policy {name}")

    def _free(self, wanted: str) -> str:
        stem = wanted.strip()[:MAX_NAME_LENGTH]
        names = (stem if number == 1 else f"{stem} {number}" for number in count(1))
        return next(name for name in names if name not in self.policies)


def _plain_policies(network: Network) -> dict[str, Policy]:
    sizes = {name: len(network.variables[name]) for name in network.decisions}
    policies: dict[str, Policy] = {}
    if sizes:
        policies[RANDOM] = {name: even(size) for name, size in sizes.items()}
    if len(sizes) == 1 or 1 < network.rows(sizes) <= _MOST_COMBINATIONS:
        for values in product(*map(range, sizes.values())):
            chosen = dict(zip(sizes, values, strict=True))
            words = network.describe({name: frozenset([v]) for name, v in chosen.items()})
            if len(sizes) == 1:
                words = f"always {network.variables[network.decisions[0]][values[0]]}"
            policies[words] = {name: certain(v, sizes[name]) for name, v in chosen.items()}
    return policies
