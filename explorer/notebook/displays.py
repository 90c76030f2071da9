"""What each kind of result shows in a notebook. `engine.display` calls `as_html` and `show`."""

from collections.abc import Iterable, Iterator
from functools import singledispatch
from itertools import islice

import pandas as pd

from engine import words
from engine.entry import details as entry_details
from engine.entry.check_report import Check
from engine.entry.online_filter import OnlineFilter
from engine.entry.reports import Diff, Sensitivity
from engine.errors import TsarError
from engine.evidence.columns import extent_of
from engine.inference.exact import Exact
from engine.learning.fit_result import Fitting
from engine.learning.pruning import Pruning
from engine.network import Network, network_summary
from engine.relevance.sample_graphs import SampleGraph
from engine.relevance.schedule import Schedule, SliceSchedule
from engine.reversal.arcs import Reversal
from engine.reversal.integration import Integration
from engine.simulation import result_details
from engine.simulation.draw_parts import total
from engine.simulation.evaluation import Evaluation
from engine.simulation.savings.comparison import Comparison
from engine.simulation.simulate import Simulation
from engine.solving.answers import Solution
from engine.trees import Path, Split
from explorer.drawing import method_charts
from explorer.drawing.before_after import Twins
from explorer.drawing.neighbourhoods import neighbourhood
from explorer.drawing.networks import network_picture
from explorer.drawing.picture import Picture
from explorer.drawing.sample_graphs import sample_graph_picture
from explorer.drawing.trees import tree_picture
from explorer.notebook import markup
from explorer.notebook.bare_trees import bare_tree_picture
from explorer.notebook.figures import charted_variables, figures_of
from explorer.notebook.markup import headline, listed, notes, paragraph, pictures, table
from explorer.stepper import solving_words
from explorer.stepper.frames import Storyboard
from explorer.stepper.solving import Solving
from explorer.viewer.handouts import pictures_after, pictures_before
from explorer.viewer.solving import answer_trees
from explorer.wording import (
    coverage_words,
    diff_words,
    fault_words,
    narration,
    pruning_words,
    schedule_words,
)

# More would be too small to read in a cell. `draw` gives it all.
_MOST_NODES, _MOST_LEAVES, _MOST_TREES, _MOST_LINES = 60, 40, 3, 20


def as_html(result: object) -> str:
    """Everything but the charts. What cannot be drawn is named, and raises nothing."""
    parts: list[str] = []
    try:
        for part in _parts(result):
            parts.append(part)
    except TsarError as error:
        parts.append(paragraph(f"{'' if parts else repr(result)} It cannot be drawn: {error}"))
    return markup.block(parts)


def show(result: object) -> None:
    from IPython.display import publish_display_data  # there, since it is IPython that calls

    bundle = {"text/plain": repr(result), "text/html": as_html(result)}
    publish_display_data(bundle)  # type: ignore[no-untyped-call]
    for figure in figures_of(result):
        figure.show()


@singledispatch
def _parts(result: object) -> Iterator[str]:
    yield paragraph(repr(result))


@_parts.register
def _network(network: Network) -> Iterator[str]:
    yield headline(f"{network.name or 'The network'}: {network_summary(network)}.")
    yield pictures(_graph(network, "", [*network.interest, *network.decisions]))


@_parts.register
def _tree(tree: Split) -> Iterator[str]:
    yield pictures(bare_tree_picture(tree, _MOST_LEAVES))


@_parts.register
def _sample_graph(graph: SampleGraph) -> Iterator[str]:
    yield pictures(sample_graph_picture(graph.network, graph))


@_parts.register
def _reversal(reversal: Reversal) -> Iterator[str]:
    yield headline(narration.what_changed(reversal.before, reversal.network))
    try:
        board = Storyboard.of(reversal)
        yield pictures(*pictures_before(board)) + pictures(*pictures_after(board))
    except TsarError:  # too large for its steps to be replayed
        yield _arcs_before_and_after(reversal.before, reversal.network)
    yield _sizes([reversal])
    yield notes(reversal.notes)


@_parts.register
def _integration(result: Integration) -> Iterator[str]:
    yield headline(narration.integrated(result))
    if result.reversals:
        yield _arcs_before_and_after(result.reversals[0].before, result.network)
        yield _sizes(result.reversals)
    yield notes(
        [*result.notes, *([narration.weighted(result.weighted)] if result.weighted else [])]
    )


@_parts.register
def _schedule(plan: SliceSchedule) -> Iterator[str]:
    skipped = words.some(plan.skip) if plan.skip else "none of them"
    yield headline(
        f"The schedule orders {words.count(len(plan.order), 'variable')}, and can skip {skipped}."
    )
    yield listed(schedule_words.instructions(plan.network, plan), _MOST_LINES, "ol")
    if isinstance(plan, Schedule) and plan.irrelevant:
        yield paragraph(f"Irrelevant, so never drawn: {words.some(plan.irrelevant, 12)}.")


@_parts.register
def _simulation(run: Simulation) -> Iterator[str]:
    settings = result_details.settings_used(run)
    ran = f"{words.count(settings.trials, 'trial')} estimate {extent_of(run.estimates)}."
    yield headline(f"Do not trust this run. {ran}" if run.doubts else ran)
    yield notes(run.doubts, "warning")
    yield paragraph(total(result_details.draw_parts(run).values()).sentence(settings.skip))
    yield _last_slice(run, {"estimate": run.estimates, "low": run.low, "high": run.high})
    yield notes(note for note in run.notes if note not in run.doubts)


@_parts.register
def _exact(result: Exact) -> Iterator[str]:
    yield headline(f"These are the exact posteriors of {extent_of(result.estimates)}.")
    yield _last_slice(result, {"probability": result.estimates})
    yield notes(result.notes)


@_parts.register
def _evaluation(result: Evaluation) -> Iterator[str]:
    doubts, slices = result_details.doubts(result), words.count(len(result.by_reward), "slice")
    value = f"The policy's value over {slices} is {result.in_words()}."
    yield headline(f"Do not trust this value. {value}" if doubts else value)
    yield notes(doubts, "warning")
    yield notes(note for note in result.notes if note not in doubts)


@_parts.register
def _comparison(found: Comparison) -> Iterator[str]:
    yield headline(found.verdict)
    yield paragraph(found.draws.sentence())
    yield method_charts.method_table(found)
    yield notes(found.notes)


@_parts.register
def _solution(solution: Solution) -> Iterator[str]:
    yield headline(solving_words.headline(solution))
    if solution.bound is None:
        trees = answer_trees(Solving(solution), None, {})
        yield pictures(*trees[: 2 * _MOST_TREES])
        if len(trees) > 2 * _MOST_TREES:
            yield notes([f"The policy has {len(trees):,} trees in all."])
    for decision, values in solution.actions.items():
        ranked = sorted(values.items(), key=lambda action: -action[1])
        headings = [decision, "expected reward, if the rest is decided well"]
        rows = [(action, words.figure(value, 6)) for action, value in ranked]
        yield table(pd.DataFrame(rows, columns=headings), index=False)
    yield notes(solution.notes)


@_parts.register
def _fitting(fitting: Fitting) -> Iterator[str]:
    leaves = words.leaves(fitting.leaves)
    cases = words.count(fitting.cases, "sequence" if fitting.network.dynamic else "case")
    likelihood = f"The log-likelihood is {fitting.log_likelihood:,.1f}."
    yield headline(f"Fitted a network of {leaves} to {cases}. {likelihood}")
    yield pictures(_graph(fitting.network, "", fitting.network.interest))
    yield notes(fitting.notes)


@_parts.register
def _pruning(pruning: Pruning) -> Iterator[str]:
    if pruning.trees.empty:
        yield headline("No tree can be made smaller within that loss.")
    else:
        yield headline(pruning_words.headline(pruning, None, 0))
        yield paragraph(f"{pruning_words.loss(pruning)} {pruning_words.unused(pruning)}")
        yield table(pruning.trees)
        name = str(pruning.trees.index[0])
        yield pictures(
            _lit_tree(pruning.before, name, f"Tree of {name}, before"),
            _lit_tree(pruning.network, name, f"Tree of {name}, pruned"),
        )
    yield notes(pruning.notes)


@_parts.register
def _check(result: Check) -> Iterator[str]:
    network, fit = entry_details.checked(result)
    in_trees = [text for text in result.findings["text"] if text]
    if broken := sum(holds is not None and not holds for holds in result.expectations["holds"]):
        every = words.count(len(result.expectations), "expectation")
        yield headline(f"The network breaks {broken:,} of its {every}.")
    if fit:
        yield headline(coverage_words.headline(fit))
        yield paragraph(fault_words.summary(network, fit))
        said = (
            f"{fault_words.cause(network, f)} {fault_words.remedy(network, f)}" for f in fit.faults
        )
        yield listed(said, tag="ol")
        yield paragraph(fault_words.unexplained(network, fit) if fit.unexplained else "")
        for fault in fit.faults[:1]:
            name, initial = fault.tally.site
            title = f"Where the first finding lies, in the tree of {name}"
            yield pictures(_lit_tree(network, name, title, [fault.tally.path], initial))
        yield notes([coverage_words.checked(fit), *coverage_words.unchecked(network, fit)])
    yield table(result.expectations[["status", "text", "found"]])
    if not result.repairs.empty:
        yield paragraph("Each of these leaves could mend the expectations that it lists.")
        repairs = result.repairs.assign(leaf=result.repairs["leaf"].map(words.distribution))
        yield table(repairs[["variable", "context", "leaf", "change", "mends"]])
    if in_trees or not fit:
        found = words.count(len(in_trees), "finding") if in_trees else "no finding"
        without = "" if fit else " No cases were given, so the numbers are not checked against any."
        yield (paragraph if fit or broken else headline)(
            f"The trees themselves give {found}.{without}"
        )
        yield listed(in_trees)
    yield notes(result.notes)


@_parts.register
def _sensitivity(result: Sensitivity) -> Iterator[str]:
    network, event, first = entry_details.ranking(result)
    when = f" at slice {result.slice:,}" if network.dynamic else ""
    answer = f"The probability of {event}{when} is {words.probability(result.probability, 3)}."
    yield headline(f"{answer} {'These leaves move it.' if first else 'No leaf moves it.'}")
    leaves = result.leaves.dropna(axis=1, how="all")
    yield table(leaves if network.dynamic else leaves.drop(columns="initial", errors="ignore"))
    if first:
        title = f"Where the first leaf lies, in the tree of {first.variable}"
        yield pictures(_lit_tree(network, first.variable, title, [first.path], first.initial))
    yield notes(result.notes)


@_parts.register
def _diff(result: Diff) -> Iterator[str]:
    changes, comparison = entry_details.compared(result)
    yield headline(comparison.verdict)
    yield listed(sentence.text for sentence in diff_words.sentences(changes))
    for change in islice(changes.trees, _MOST_TREES):
        sides = zip(("First", "Second"), (changes.first, changes.second), change.lit, strict=True)
        title = diff_words.title(changes, change)
        yield pictures(
            *(
                _lit_tree(own, change.name, f"{side} {title}", lit, change.initial)
                for side, own, lit in sides
            )
        )
    yield notes(result.notes)


@_parts.register
def _online_filter(tracker: OnlineFilter) -> Iterator[str]:
    how = "is exact" if tracker.trials is None else f"has {words.count(tracker.trials, 'trial')}"
    yield headline(f"The filter {how}, and has taken {words.count(tracker.slices, 'slice')}.")
    if tracker.slices:
        now = entry_details.latest(tracker).to_frame(f"probability at slice {tracker.slices - 1:,}")
        yield table(now if tracker.trials is None else now.join(tracker.band), most=_MOST_LINES)
    yield notes(tracker.notes)


def _graph(
    network: Network,
    title: str,
    centres: Iterable[str],
    twins: Twins | None = None,
    after: bool = False,
) -> Picture:
    """Of a large network, only the part around the `centres`."""
    placed_as, shown = twins.before if twins else network, None
    if len(network.variables) > _MOST_NODES:
        near = list(centres)[:_MOST_TREES] or [network.order[-1]]
        shown = neighbourhood(placed_as, *near)
    lit = (set(twins.gained) - twins.inherited if after else twins.lost) if twins else ()
    picture = network_picture(network, shown, twins=twins, lit_arcs=lit)
    picture.name = title
    picture.notes = ["Only a part is drawn here. draw(network) gives it all."] if shown else []
    return picture


def _arcs_before_and_after(before: Network, after: Network) -> str:
    twins = Twins(before, after)
    return pictures(
        _graph(before, "Before", twins.changed, twins),
        _graph(
            after,
            "After: the red arcs are turned round",
            twins.changed,
            twins,
            True,
        ),
    )


def _lit_tree(
    network: Network, name: str, title: str, lit: Iterable[Path] = (), initial: bool = False
) -> Picture:
    part = network.first_slice if initial or name in network.once else network
    picture = tree_picture(part, name, lit=list(lit), whole_up_to=_MOST_LEAVES)
    picture.name = title
    return picture


def _sizes(reversals: Iterable[Reversal]) -> str:
    rows = pd.DataFrame(narration.sizes(list(reversals)), columns=narration.SIZE_HEADINGS)
    return table(rows, index=False, most=_MOST_LINES)


def _last_slice(result: Simulation | Exact, columns: dict[str, pd.DataFrame]) -> str:
    """The numbers, folded away, for a reader who wants them or whose viewer shows no charts."""
    estimates, charted = result.estimates, charted_variables(result)
    last = pd.DataFrame({heading: own.iloc[-1] for heading, own in columns.items()})
    when = f" at slice {len(estimates) - 1:,}" if len(estimates) > 1 else ""
    html = f"<details><summary>The numbers{when}</summary>{table(last, most=_MOST_LINES)}</details>"
    if len(charted) < len(estimates.columns.unique("variable")):
        html += notes(
            [f"Only {words.listing(charted)} are charted. charts(result, variables) gives others."]
        )
    return html
