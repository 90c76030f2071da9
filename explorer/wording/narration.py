"""The algorithm and its recorded steps, in words. Everything here is plain text."""

from collections.abc import Iterable, Sequence
from math import isclose

from engine.network import Network
from engine.reversal.arcs import Reversal, Size
from engine.reversal.integration import Integration
from engine.reversal.steps import Line, Operation, Step
from engine.trees import Context, Leaf, Tree, Unreachable, leaf_count
from engine.words import count, distribution, leaves, listing, probability

# In these, {A} is the old parent and {O} the old child.
ALGORITHM = {
    Line.CUT: "Copy its old tree, and cut at each split on {A}.",
    Line.GRAFT_PARENT: "Graft {A}'s tree at each cut; reduce; mark.",
    Line.MERGE: "Merge the subtrees that were cut off.",
    Line.GRAFT_MERGED: "Graft the merged tree at each grafted leaf.",
    Line.EQUATION_1: "Compute Equation 1 at the marked leaves.",
    Line.COPY_PARENT: "Copy its old tree.",
    Line.GRAFT_CHILD: "Graft {O}'s new tree at each leaf; reduce.",
    Line.COLLAPSE: "Collapse each subtree that holds no mark.",
    Line.LABEL: "Give each unmarked leaf the old P({A}).",
    Line.ADD_CHILD: "Add a split on {O} at each marked leaf.",
    Line.EQUATION_2: "Compute Equation 2 below those splits.",
    Line.SIMPLIFY: "Join equal branches, and re-order splits.",
}
_WHOLE_STEPS = {
    Line.CUT: "Cut the tree at each split on {A} ({cut}), and set its subtrees aside. "
    "On any other path {O} ignores {A}, so that leaf needs no work.",
    Line.GRAFT_PARENT: "Graft {A}'s old tree at each cut, since {O} now depends on what {A} "
    "depended on.{reduced} The star marks every leaf below it: only those can change.",
    Line.MERGE: "Merge the subtrees that were cut off: graft each at every leaf of the one before. "
    "A merged leaf keeps the numbers of them all, a row for each value of {A}.{reduced}",
    Line.GRAFT_MERGED: "Graft the merged tree at each grafted leaf ({graft}). Every marked leaf "
    "then holds a sum to work out, with one product for each value of {A}.{reduced}",
    Line.EQUATION_1: "Equation 1 works out the sum at each marked leaf ({evaluate}), so {A} is no "
    "longer needed. The new tree of {O} is complete.",
    Line.COPY_PARENT: "Now for {A}. Start from a copy of its old tree, whose leaves hold "
    "P({A}) before {O} is known.{reduced}",
    Line.GRAFT_CHILD: "Graft {O}'s new tree at each leaf ({graft}), since {A} now depends on "
    "what {O} depends on.{reduced}",
    Line.COLLAPSE: "Collapse each subtree that holds no mark ({collapse}). There {O} says "
    "nothing about {A}, so its splits cannot matter.",
    Line.LABEL: "Give each unmarked leaf the old P({A}) ({label}). The terms for {O} cancel in "
    "Equation 2, so nothing is computed.",
    Line.ADD_CHILD: "Add a split on {O} at each marked leaf ({add}): here, knowing {O} can change "
    "the belief in {A}.",
    Line.EQUATION_2: "Equation 2, Bayes' rule, fills each new leaf ({evaluate}). The new tree of "
    "{A} is complete.",
}
TERMS = {
    "Tree": "It gives a variable's probabilities for all values of its parents. Each inner node "
    "is a split on a parent, and the branches that lead to a leaf are its context.",
    "Graft and reduce": "To graft is to put a copy of a tree in place of a leaf. To reduce it is "
    "to drop the splits that the branches above have already decided.",
    "X, Y and Z": "When A → O is reversed, X are the parents of A alone, Y those of both, and Z "
    "those of O alone. O inherits X, and A inherits Z. In an equation x, y and z are their values.",
    "What can be clicked": "A leaf says how it got its numbers, and why it need not split further. "
    "A split folds. An inherited arc can be left out, to see what goes wrong.",
}
SIMPLIFYING = "Goes past the paper: joins equal branches and re-orders splits, for smaller trees."
_CHANGES_TOLD = 4
_NOTHING_TO_DO = {
    Line.COLLAPSE: "Nothing collapses: every split that is left has a marked leaf below it.",
    Line.LABEL: "Every leaf is marked, so none can reuse the old P({A}).",
}


def where(network: Network, context: Context) -> str:
    return f"where {network.describe(context)}" if context else "at the root"


def opening(reversal: Reversal) -> str:
    a, o = reversal.parent, reversal.child
    return (
        f"Tree-structured arc reversal (TSAR) turns {a} → {o} round by building two new trees. "
        f"It starts from a copy of {o}'s old tree, in which each inner node is a split on a parent."
    )


def algorithm_line(reversal: Reversal, line: Line) -> str:
    return ALGORITHM[line].format(A=reversal.parent, O=reversal.child)


def whole_step(reversal: Reversal, line: Line, steps: Sequence[Step]) -> str:
    """One of the paper's numbered steps, with what it came to in this reversal."""
    done = {op: sum(step.operation == op for step in steps) for op in Operation}
    reduced = count(done[Operation.REDUCE], "split")
    text = _WHOLE_STEPS[line] if steps else _NOTHING_TO_DO.get(line, "Nothing to do in this step.")
    return text.format(
        A=reversal.parent,
        O=reversal.child,
        reduced=f" Reduction removes what the path has already decided ({reduced})."
        if done[Operation.REDUCE]
        else "",
        cut=count(done[Operation.CUT], "cut"),
        graft=count(done[Operation.GRAFT], "graft"),
        evaluate=leaves(done[Operation.EVALUATE]),
        collapse=count(done[Operation.COLLAPSE], "subtree"),
        label=leaves(done[Operation.LABEL]),
        add=count(done[Operation.ADD], "split"),
    )


def operation(reversal: Reversal, step: Step, for_json: bool = False) -> str:
    """One single operation, and why it is done. In JSON, whose text is fixed, a split is a test."""
    split_on, splits = ("test of", "tests") if for_json else ("split on", "splits")
    network, a, o = reversal.before, reversal.parent, reversal.child
    context = {name: v for name, v in step.context.items() if step.line != Line.MERGE or name != a}
    place, tree = where(network, context), step.tree or ()
    match step.operation:
        case Operation.COPY:
            owner = o if step.line == Line.CUT else a
            return f"Copy {owner}'s old tree. It is the start of the new tree of {owner}."
        case Operation.CUT:
            return (
                f"Cut at the {split_on} {a} {place}, and set its subtrees aside: {a} will no "
                f"longer be a parent of {o}."
            )
        case Operation.GRAFT if step.line == Line.GRAFT_PARENT:
            return f"Graft {a}'s old tree {place}, since {o} now depends on what {a} depended on."
        case Operation.GRAFT if step.line == Line.GRAFT_MERGED:
            return f"Graft the merged tree {place}, to bring P({o} | {a}) to this P({a})."
        case Operation.GRAFT:
            return f"Graft {o}'s new tree {place}, since {a} now depends on what {o} depends on."
        case Operation.REDUCE:
            name = step.variable or ""
            known = network.describe({n: v for n, v in step.context.items() if n == name})
            if len(step.kept) > 1:
                return (
                    f"The path already says {known}, so part of this {split_on} {name} is "
                    "redundant."
                )
            why = f"the path already says {known}" if known else "it has one branch"
            return f"This {split_on} {name} is redundant: {why}."
        case Operation.MARK:
            return (
                f"Mark the graft {place}. Only leaves below a mark can differ from {o}'s old ones."
            )
        case Operation.MERGE:
            value = network.values(a)[step.value or 0]
            start = (
                "Start the merged tree with"
                if not step.value
                else f"In the merged tree, {place}, graft"
            )
            return (
                f"{start} the subtree cut off for {a} = {value}, which gives P({o} | {a} = "
                f"{value})."
            )
        case Operation.EVALUATE:
            number, owner = (1, o) if step.line == Line.EQUATION_1 else (2, a)
            if isinstance(tree, Unreachable):
                return (
                    f"Equation 2 is 0/0 {place}, which cannot happen. The leaf keeps the old "
                    f"P({a})."
                )
            if for_json:
                return f"Equation {number} {place} gives P({owner}) = {_numbers(step.tree)}."
            return f"Equation {number} gives {_stated(network, owner, step)}."
        case Operation.COLLAPSE:
            return (
                f"Collapse the subtree {place}. It holds no mark, so {o} says nothing about {a} "
                "there."
            )
        case Operation.LABEL if not for_json:
            return f"The leaf is not marked, so it keeps old numbers: {_stated(network, a, step)}."
        case Operation.LABEL:
            return (
                f"Reuse the old P({a}) = {_numbers(step.tree)} {place}, as the leaf is not marked."
            )
        case Operation.ADD:
            return (
                f"Add a {split_on} {o} {place}: the leaf is marked, so {o} is evidence about {a}."
            )
        case Operation.SIMPLIFY:
            size = leaves(leaf_count(step.tree)) if step.tree else ""
            return (
                f"Simplify the tree of {step.variable}: join equal branches, fill unreachable "
                f"leaves and re-order {splits}. It ends with {size}."
            )


def what_changed(before: Network, after: Network) -> str:
    """For the reversals between two networks: the parents gained and lost, and the trees' sizes."""
    changed = [name for name in after.variables if after.cpts[name] is not before.cpts[name]]
    sentences = []
    for name in changed[:_CHANGES_TOLD]:
        old, new = before.parents(name), after.parents(name)
        gained, lost = [p for p in new if p not in old], [p for p in old if p not in new]
        parts = [f"gained {_parents(gained)}"] if gained else []
        parts += [f"lost {_parents(lost)}"] if lost else []
        sizes = f"{before.leaves([name]):,} to {leaves(after.leaves([name]))}"
        arcs = f"{' and '.join(parts)}, and " if parts else ""
        sentences.append(f"{name} {arcs}went from {sizes}.")
    if len(changed) > _CHANGES_TOLD:
        sentences.append(f"{count(len(changed) - _CHANGES_TOLD, 'more tree')} changed too.")
    return " ".join(sentences)


def _parents(names: Sequence[str]) -> str:
    if len(names) > _CHANGES_TOLD + 2:
        return count(len(names), "parent")
    return f"the {'parents' if len(names) > 1 else 'parent'} {listing(names)}"


def after_reduction(step: Step) -> str:
    return (
        f"What was redundant in the split on {step.variable} is gone, with all that hung from it."
    )


def gives_numbers(step: Step) -> bool:
    """Whether the sentence on this operation states a leaf's probabilities."""
    if step.operation == Operation.EVALUATE:
        return not isinstance(step.tree, Unreachable)
    return step.operation == Operation.LABEL


def stated(name: str, given: str, numbers: Sequence[float]) -> str:
    """A leaf's distribution, with its conditioning."""
    exact = all(isclose(float(probability(p, 4)), p) for p in numbers)
    asked = f"{name} | {given}" if given else name
    return f"P({asked}) {'=' if exact else '≈'} {distribution(numbers)}"


def _stated(network: Network, owner: str, step: Step) -> str:
    assert isinstance(step.tree, Leaf)
    return stated(owner, network.describe(step.context), step.tree)


def _numbers(tree: Tree | None) -> str:
    return distribution(tree) if isinstance(tree, Leaf) else ""


def integrated(result: Integration) -> str:
    left = f"The budget or a decision leaves {count(len(result.weighted), 'arc')} unturned."
    if not result.reversals:
        nothing = "These sensors have no unobserved parent in their own slice, so nothing needs "
        return left if result.weighted else f"{nothing}reversing."
    total = result.total
    return (
        f"Integration takes {count(len(result.reversals), 'reversal')}. On the way it builds "
        f"{leaves(total.leaves)} in all and computes {total.computed:,} of them, where tables "
        f"would compute {total.rows:,} rows. In the finished network, the trees of the sensors "
        "and their ancestors have "
        f"{leaves(result.final_leaves)}.{f' {left}' if result.weighted else ''}"
    )


def weighted(arcs: Iterable[tuple[str, str]]) -> str:
    names = listing(f"{parent} → {sensor}" for parent, sensor in arcs)
    return (
        f"These arcs stay as they are: {names}. Each would pass the leaf budget, or involves a "
        "decision. Trials still account for them, through their weights."
    )


SIZE_HEADINGS = ("arc", "new tree of", "leaves", "computed", "table rows")


def sizes(reversals: Sequence[Reversal]) -> list[tuple[str | int, ...]]:
    rows: list[tuple[str | int, ...]] = [
        (f"{reversal.parent} → {reversal.child}", owner, *size)
        for reversal in reversals
        for owner, size in (
            (reversal.parent, reversal.parent_cpt),
            (reversal.child, reversal.child_cpt),
        )
    ]
    return [*rows, ("total", "", *Size.total([reversal.total for reversal in reversals]))]
