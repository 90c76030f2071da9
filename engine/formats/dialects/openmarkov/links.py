"""OpenMarkov's links: the arcs, and what a decision analysis network says on them.

A revelation says that a variable becomes known when another takes certain values. What is known
only sometimes gets a copy, "X seen", with one more value for when it is not, and the decisions know
the copy. A restriction can say that a variable does not exist: then it is not seen, and no utility
below it is earned. A row of zeros in its table says the same. Or a restriction
can forbid some of a decision's choices.
"""

from collections.abc import Callable, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from engine import limits
from engine.formats.dialects.openmarkov.elements import name_of
from engine.formats.table_draft import TableDraft
from engine.formats.xml_tree import Element
from engine.graphs import reached
from engine.names import Matcher
from engine.policies import certain
from engine.trees import Leaf, Tree, joined_split, leaf_count, split, tested
from engine.trees.algebra import combine, joined
from engine.trees.grafting import relabel
from engine.validation import too_many_leaves
from engine.words import some

NEVER, ALWAYS = Leaf((0.0,)), Leaf((1.0,))  # the leaves of a condition
_UNSEEN = "not seen"


def read_links(
    draft: TableDraft, net: Element, possible: Mapping[str, Tree], has_slices: bool
) -> dict[str, Tree]:
    """Returns, for each decision with forbidden choices, the condition that one is made.

    `possible` has the condition that a variable's table gives it any value.
    """
    links = {}
    for link in net.within("links", "link"):
        ends = [name_of(end) for end in link.all("variable")]
        if len(ends) != 2 or not all(
            end in draft.variables or end in draft.rewards for end in ends
        ):
            if ends[1:] and ends[1] in draft.decisions:
                draft.inform(link.line, ends[1], ends[:1])  # which reports it
        elif ends[0] in draft.variables:  # and not a utility that another combines
            links[ends[0], ends[1]] = link
            draft.inform(link.line, ends[1], ends[:1])
    marked = (v for v in net.within("variables", "variable") if v.all("alwaysobserved"))
    observed = [name_of(variable) for variable in marked]
    special = {
        arc: link for arc, link in links.items() if link.all("potential", "revelationcondition")
    }
    if has_slices or net.get("type").upper() != "DAN":
        for name in observed:
            draft.pass_over("the mark of being always observed", name)
        observed = []
    if has_slices:
        for arc in special:
            draft.pass_over("restrictions and revelations", " -> ".join(arc))
    elif special or observed:
        return _Asymmetry(draft, special, observed, possible).resolve()
    return {}


def _if_so(premise: Leaf, conclusion: Leaf) -> Leaf:
    return conclusion if premise[0] else ALWAYS


class _Asymmetry:
    def __init__(
        self,
        draft: TableDraft,
        links: dict[tuple[str, str], Element],
        observed: list[str],
        possible: Mapping[str, Tree],
    ) -> None:
        self.draft, self.links, self.observed, self.possible = draft, links, observed, possible
        self.exists: dict[str, Tree] = {}  # conditions, by node
        self.known: dict[str, Tree] = {}
        self.cells = 0  # in the copies' trees

    def resolve(self) -> dict[str, Tree]:
        draft = self.draft
        nodes = (*draft.variables, *draft.rewards)
        try:
            order = list(TopologicalSorter({n: self.parents(n) for n in nodes}).static_order())
        except CycleError:
            return {}  # which is reported with the network
        for name in order:
            self.exists[name] = (self.occasion if name in draft.decisions else self.existence)(name)
            self.known[name] = self.both(name, self.exists[name], self.revelation(name))
        for name, tree in draft.rewards.items():
            if tree is not None and self.exists[name] != ALWAYS:
                draft.rewards[name] = self.both(name, self.exists[name], tree)
                draft.note(None, f"{name} is 0 where the link restrictions rule out its parents.")
        forbidden = {name: self.forbidden(name) for name in draft.decisions}
        chance = (name for name in order if name in draft.variables and name not in draft.decisions)
        self.tell([self.shown(name) for name in chance if self.is_revealed_in_time(name)])
        return {name: tree for name, tree in forbidden.items() if tree != NEVER}

    def parents(self, name: str) -> tuple[str, ...]:
        tree = self.draft.cpts.get(name) or self.draft.rewards.get(name)
        return tuple(
            dict.fromkeys((*self.draft.arcs.get(name, ()), *(tested(tree) if tree else ())))
        )

    def allowed(self, parent: str, name: str) -> list[Leaf]:
        """For each value of the parent, a 1 or a 0 for each of the child's. Empty if all may be."""
        link, size = self.links.get((parent, name)), len(self.draft.variables[parent])
        for potential in link.all("potential") if link and name in self.draft.variables else ():
            marks = potential.numbers_of("values")  # the parent's value changes fastest
            if self.draft.fits(
                potential.line, name, len(marks), size * len(self.draft.variables[name])
            ):
                return [Leaf(float(mark != 0) for mark in marks[at::size]) for at in range(size)]
        return []

    def existence(self, name: str) -> Tree:
        condition = self.possible.get(name, ALWAYS)
        for parent in self.parents(name):
            possible = self.where(parent, map(any, self.allowed(parent, name)))
            condition = self.both(name, condition, self.both(name, self.exists[parent], possible))
        return condition

    def occasion(self, decision: str) -> Tree:
        """Where a decision arises: some parent exists, and the latest news does not rule it out."""
        parents = self.parents(decision)
        condition: Tree = NEVER if parents else ALWAYS
        for parent in parents:
            condition = self.merged(decision, condition, self.exists[parent], max)
        barring = [p for p in parents if not all(map(any, self.allowed(p, decision)))]
        for parent in barring:
            permits = self.where(parent, map(any, self.allowed(parent, decision)))
            permits = self.merged(decision, self.exists[parent], permits, _if_so)
            for later in barring:
                if parent in reached(self.draft.arcs, self.parents(later)):
                    permits = self.merged(decision, permits, self.heard(later), max)
            condition = self.both(decision, condition, permits)
        return condition

    def forbidden(self, decision: str) -> Tree:
        size = len(self.draft.variables[decision])
        every = Leaf((1.0,) * size)
        choices: Tree = every

        def narrowed(one: Leaf, other: Leaf) -> Leaf:
            return Leaf(map(min, one, other)) if any(map(min, one, other)) else one

        for parent in self.parents(decision):
            if rows := self.allowed(parent, decision):
                rule = joined_split(parent, rows)
                rule = self.merged(
                    decision, self.heard(parent), rule, lambda so, row: row if so[0] else every
                )
                choices = self.merged(decision, choices, rule, narrowed)
        barred = relabel(choices, lambda row: self.where(decision, (not mark for mark in row)))
        return self.both(decision, self.exists[decision], barred)

    def heard(self, parent: str) -> Tree:
        """Where a decision knows this parent. Its link tells of one that nothing reveals."""
        return self.exists[parent] if self.known[parent] == NEVER else self.known[parent]

    def revelation(self, name: str) -> Tree:
        if name in self.observed or name in self.draft.decisions:
            return ALWAYS
        condition: Tree = NEVER
        for parent in self.parents(name):
            if link := self.links.get((parent, name)):
                values = Matcher(self.draft.variables[parent])
                states = link.within("revelationcondition", "state")
                revealing = {values.find(state.get("name")) for state in states}
                taken = self.where(parent, (v in revealing for v in range(len(values.names))))
                reveals = self.both(name, self.known[parent], taken)
                condition = self.merged(name, condition, reveals, max)
        return condition

    def is_revealed_in_time(self, name: str) -> bool:
        """Whether some decision is still to be made when the variable becomes known."""
        if self.known[name] == NEVER:
            return False
        parents = {other: self.parents(other) for other in self.draft.variables}
        return not reached(parents, [name]).issuperset(self.draft.decisions)

    def shown(self, name: str) -> str:
        """The variable that tells a decision what is known of this one."""
        draft = self.draft
        if self.known[name] == ALWAYS:
            return name
        values, unseen, copy = draft.variables[name], _UNSEEN, f"{name} seen"
        while unseen in values:
            unseen += "_"
        while copy in draft.variables or copy in draft.rewards:
            copy += "_"
        size = len(values) + 1
        self.cells += size * size
        if self.cells > limits.MAX_TABLE_CELLS:
            raise too_many_leaves(name, limits.MAX_FILE_LEAVES)
        same = split(name, (certain(value, size) for value in range(len(values))))
        hidden = certain(len(values), size)
        draft.declare(draft.lines["declaration", name], copy, (*values, unseen))
        draft.keep(
            copy, self.merged(name, self.known[name], same, lambda k, v: v if k[0] else hidden)
        )
        draft.count(copy, leaf_count(draft.cpts[copy]))
        draft.comment(copy, f"What is known of {name}: its value, where the file reveals it.")
        if name in draft.positions:
            x, y = draft.positions[name]
            draft.positions[copy] = x + 90, y + 50
        for decision in draft.decisions:
            draft.arcs[decision] = tuple(
                copy if p == name else p for p in draft.arcs.get(decision, ())
            )
        draft.note(
            None, f"{name} is known only where it is revealed, so the decisions know {copy}."
        )
        return copy

    def tell(self, shown: list[str]) -> None:
        """Gives each decision all that the earlier ones have revealed."""
        draft = self.draft
        parents = {name: self.parents(name) for name in draft.variables}
        before = {
            n: reached(parents, parents[n]) & draft.decisions.keys()
            for n in (*shown, *draft.decisions)
        }
        revealing = {decision for name in shown for decision in before[name]}
        order = sorted(draft.decisions, key=lambda name: (name not in revealing, len(before[name])))
        for place, decision in enumerate(order):
            known = [name for name in shown if before[name] <= set(order[:place])]
            draft.inform(draft.lines["declaration", decision], decision, known)
        if any(one in revealing and one not in before[other] for one, other in pairwise(order)):
            cause = "The file leaves the order of its decisions open. It is taken as "
            draft.note(None, f"{cause}{some(order, 12)}, though another may be worth more.")

    def where(self, name: str, holds: Iterable[bool]) -> Tree:
        branches = [ALWAYS if each else NEVER for each in holds]
        return joined_split(name, branches) if branches else ALWAYS

    def both(self, name: str, condition: Tree, tree: Tree) -> Tree:
        """A tree of numbers where the condition holds, and 0 elsewhere."""
        return self.merged(name, condition, tree, lambda holds, leaf: leaf if holds[0] else NEVER)

    def merged(self, name: str, one: Tree, other: Tree, pick: Callable[[Leaf, Leaf], Leaf]) -> Tree:
        if leaf_count(one) * leaf_count(other) > limits.MAX_FILE_LEAVES:
            raise too_many_leaves(name, limits.MAX_FILE_LEAVES)
        return joined(combine(one, other, pick))
