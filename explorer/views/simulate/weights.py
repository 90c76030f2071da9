"""Why the methods differ: how even their weights stay, in a run and in a few trials as dots."""

from collections.abc import Mapping

import streamlit as st

from engine import words
from engine.notes import kind_of
from engine.simulation.savings.experiments import Setup, Tracking, compare_weights
from engine.simulation.savings.methods import title
from engine.simulation.savings.task import Task, drawn_note
from engine.simulation.settings import Settings
from explorer.controls import sampling_stepper
from explorer.controls.frame import Frame
from explorer.controls.plots import show_charts
from explorer.controls.widgets import say
from explorer.drawing import estimate_charts, method_charts
from explorer.drawing.estimate_charts import Event
from explorer.views.simulate import estimate, runs
from explorer.wording.options import for_app
from explorer.workspace import Workspace

_SIZE = "effective sample size"


def render(work: Workspace, frame: Frame, task: Task, trials: int, seed: int) -> None:
    evidence = task.sets[0]
    setup = Setup(evidence, task.interest, Settings(trials=trials, seed=seed, per_trial=False))
    frame.explain("Effective sample size", "How many equally weighted trials would be as good.")
    if not (result := runs.result_of(work, frame, setup, compare_weights)):
        return
    by_method, notes, truth = result.comparison
    titles = {name: title(name, evidence) for name in by_method}
    name = work.variable if work.variable in setup.interest else setup.interest[0]
    event = name, work.network.values(name)[0]
    frame.answer(verdict(setup, result, event), "note")
    frame.notes([*_doubts(result, titles), *map(for_app, notes)])
    sampling_stepper.show_swarm(work, evidence, setup.interest, seed)
    if task.drawn:
        say(drawn_note(1, evidence), "quiet")
    sizes = {method: run.ess for method, run in by_method.items()}
    with frame.side(470), st.container(height="stretch"):
        heading = f"Effective sample size of {trials:,} trials"
        charts = [method_charts.by_slice(heading, _SIZE, sizes, titles, log=True)]
        if evidence.slices > 1 and truth is not None:
            errors = {method: result.error_by_slice[method] for method in by_method}
            charts.append(
                method_charts.by_slice("Distance from the exact answer", "error", errors, titles)
            )
        elif evidence.slices > 1:
            beliefs = {method: run.estimates[event] for method, run in by_method.items()}
            heading = f"P({' = '.join(event)}), with no exact answer to hand"
            charts.append(method_charts.by_slice(heading, "probability", beliefs, titles))
        else:
            named = {method_charts.label(titles[n]): run for n, run in by_method.items()}
            charts.append(estimate_charts.by_method(named, event, truth))
        charts[1].figure.update_layout(showlegend=evidence.slices == 1)
        for chart in charts:
            show_charts([chart], "fill")


def _doubts(result: Tracking, titles: Mapping[str, str]) -> list[str]:
    """In the very words that Draws has for a run of that method."""
    return [
        f"Under {titles[name]}: {for_app(doubt)}"
        for name, run in result.comparison.runs.items()
        for doubt in run.doubts
    ]


def verdict(setup: Setup, result: Tracking, event: Event) -> str:
    by_method, _, truth = result.comparison
    evidence, over_time = setup.evidence, setup.evidence.slices > 1

    def named(names: list[str]) -> str:
        return words.listing(title(name, evidence) for name in names)

    collapsed = [
        name
        for name, run in by_method.items()
        if any(kind_of(doubt) == "collapsed weights" for doubt in run.doubts)
    ]
    doubted = [name for name, run in by_method.items() if run.doubts and name not in collapsed]
    best = max(by_method, key=lambda name: by_method[name].ess.min())
    sentences = [
        f"The effective sample size is highest under {title(best, evidence)}: "
        f"{'at least ' if over_time else ''}{by_method[best].ess.min():,.0f} of "
        f"{setup.settings.trials:,} trials."
    ]
    if collapsed:
        whose = "every method" if len(collapsed) == len(by_method) else named(collapsed)
        sentences.append(f"The weights collapsed under {whose}.")
    if doubted:
        sentences.append(f"Under {named(doubted)}, a rare or slow value may be misjudged.")
    missed = [
        name
        for name, run in by_method.items()
        if not run.doubts and estimate.misses(run, event, truth)
    ]
    if missed and not over_time:  # only then are the bands drawn
        whose = "every band" if len(missed) == len(by_method) else f"the band of {named(missed)}"
        sentences.append(estimate.missed_band(whose, over_time))
    return " ".join(sentences)
