"""Why reversal keeps the weights even, and how resampling keeps them so."""

import numpy as np

import engine
from engine import words
from engine.evidence import read_evidence
from engine.inference.posteriors import posteriors
from engine.reversal.arcs import Size
from engine.simulation.recording import record
from engine.simulation.savings.methods import SETTINGS
from engine.simulation.savings.task import task_for
from engine.simulation.settings import Settings
from engine.simulation.simulate import run
from explorer.lessons import networks
from explorer.lessons.chapters.sampling import office_swarm
from explorer.lessons.exhibits import (
    Bar,
    Bars,
    Crowd,
    Dial,
    Group,
    Table,
    View,
    explorable,
    steps,
    still,
)
from explorer.lessons.panels import chance_of, percent, tree_panel
from explorer.lessons.screens import Answer, Chapter, Content, Link
from explorer.lessons.trial import weight_text
from explorer.lessons.unrolled import ring_panel

CHAPTER = Chapter()
_SWABBED = 60  # trials in each run on the flu network
_COMPARED = {"office": "the office", "paper": "the paper's", "bottling": "a bottling line"}
_METHODS = {
    "weighting": "likelihood weighting",
    "integration": "with evidence integration",
    "resampling": "with resampling: the plain particle filter",
    "integration+resampling": "with both",
}
_TRIALS, _SETS, _SLICES = 300, 6, 30


@CHAPTER.screen("why-reverse", "Look first, then draw")
def _why_reverse() -> Content:
    flu = networks.load("flu")
    positive = read_evidence(flu, {"Swab": "positive"})
    exact = chance_of(flu, "Flu", "yes", Swab="positive")
    runs = 8

    def crowd(title: str, seed: int, integrate: bool) -> tuple[Crowd, float]:
        made = record(positive, ["Flu"], Settings(trials=_SWABBED, seed=seed, integrate=integrate))
        ill, weights = made.values[0, 0] == 0, np.exp(made.log_weights[0])
        groups = []
        for label, chosen, look in (("with flu", ill, "cool"), ("well", ~ill, "warm")):
            each = float(weights[chosen].max(initial=0))
            held = percent(weights[chosen].sum() / weights.sum())
            said = f"{label}, of weight {weight_text(each)} each: {held} of the total"
            area = each / weights.max()
            groups.append(Group(said if each else label, int(chosen.sum()), look, area))
        return Crowd(title, groups, _SWABBED), float(weights[ill].sum() / weights.sum())

    blind = [crowd("As given: Flu → Swab", seed, integrate=False) for seed in range(runs)]
    informed = [crowd("Reversed: Swab → Flu", seed, integrate=True) for seed in range(runs)]
    estimates = np.array([[estimate for _, estimate in each] for each in (blind, informed)])
    misses = np.abs(estimates - exact)
    rough, better = misses.mean(axis=1)
    typical = int(np.abs(misses[0] - rough).argmin())
    dial = Dial(f"Run of {_SWABBED} trials", [str(n + 1) for n in range(runs)], start=typical)
    rows = [[str(seed + 1), *map(percent, estimates[:, seed])] for seed in range(runs)]

    def view(seed: int) -> View:
        table = Table("Estimates", ["run", "as given", "reversed"], rows, [seed], share=0.7)
        return View(
            f"The exact posterior of flu is {percent(exact)}. Over these {runs} runs, the estimate "
            f"misses it by {100 * rough:.0f} points on average with the arc as given, and by "
            f"{100 * better:.0f} with the arc reversed.",
            [blind[seed][0], informed[seed][0], table],
        )

    return Content(
        [
            "Take the positive swab again. With the arc Flu → Swab, Flu is drawn blind. Nearly "
            "every trial says “well”, and gets little weight.",
            "Reverse the arc, and Flu is drawn knowing the result. The trials turn up in the "
            "right proportions, and all get the same weight, so none is wasted. A dot's size "
            "compares its weight with the others in its own box.",
            "Reversing every arc that points to a sensor is **evidence integration**.",
        ],
        explorable([dial], view),
        "Try several runs. Which estimate stays nearer to the exact answer?",
    )


@CHAPTER.screen("lasting", "Reversal makes trials last")
def _lasting() -> Content:
    return Content(
        [
            "Back in the office, reverse Weather → Coat. Each day's weather is now drawn knowing "
            "that day's coat, so the two seldom disagree.",
            "The weights still become uneven, though more slowly. Coat has inherited the parent "
            "Weather', so each day's coat multiplies the weight by P(Coat | Weather').",
            "For example, a trial had sun yesterday, and today's coat is wet. That is a surprise, "
            "so the trial loses weight.",
        ],
        office_swarm(methods=2),
        "Play, and compare the two effective sample sizes.",
    )


@CHAPTER.screen("integration", "Putting the sensor first")
def _integration() -> Content:
    paper = networks.load("paper")
    result = engine.integrate(paper)
    order = [reversal.parent for reversal in result.reversals]
    backwards = engine.integrate(paper, order=order[::-1]).total.leaves

    def view(done: int) -> View:
        made = result.reversals[:done]
        size = Size.total([reversal.total for reversal in made])
        bars = [
            Bar("leaves, as trees", size.leaves, str(size.leaves)),
            Bar("rows, as tables", size.rows, str(size.rows), "muted"),
        ]
        network = made[-1].network if made else paper
        left = network.in_slice_parents("O")
        caption = f"Within its slice, O has the parents {words.listing(left)}."
        if len(left) == 1:
            caption = f"Within its slice, O has one parent left: {left[0]}."
        if not left:
            caption = "O has no parent left in its slice. It depends only on the slice before."
        if made:
            caption = f"{made[-1].parent} → O is reversed. {caption}"
        built = Bars("Built so far", bars, result.total.rows, share=0.4)
        return View(caption, [ring_panel(network, "O", order), built])

    return Content(
        [
            "In the paper's example the sensor, O, has four parents in its slice. So evidence "
            "integration takes four reversals, and tables would swell with each.",
            f"The order matters to the size. The paper's order, {', '.join(order)}, builds "
            f"{result.total.leaves} leaves. The opposite order would build {backwards}.",
        ],
        steps(map(view, range(len(result.reversals) + 1))),
        "Make all the reversals, and compare the two bars.",
    )


@CHAPTER.screen("resampling", "Copy the heavy, drop the light")
def _resampling() -> Content:
    return Content(
        [
            "Over a long run, even slow drift leaves few useful trials. **Resampling** repairs "
            "that. Once the effective sample size drops by a tenth, it picks a new set of trials "
            "from the old, each in proportion to its weight.",
            "Heavy trials are copied, light ones vanish, and all start again with equal weights. "
            "Likelihood weighting with resampling is a **particle filter**.",
        ],
        office_swarm(methods=3),
        "Play, and watch the third box. A line forks wherever a trial is copied.",
    )


@CHAPTER.screen("sampling-question", "Your turn", asks=True)
def _question() -> Content:
    office = networks.load("office")
    turned = engine.integrate(office).network
    return Content(
        ["Why does reversing the arc into a sensor give better estimates from as many trials?"],
        still(
            tree_panel(office, "Weather", "Tree of Weather, before", share=0.6),
            tree_panel(turned, "Weather", "Tree of Weather, after"),
        ),
        answers=[
            Answer(
                "The new network is a truer model of the weather",
                "Both networks describe the same world. Their exact answers are equal.",
            ),
            Answer(
                "Each trial needs fewer draws",
                "Weather is drawn once per slice either way. What can its tree see, after?",
            ),
            Answer(
                "Values are drawn knowing the observation, so the weights stay more even",
                "The observation steers the draw, where before it could only punish it. So the "
                "effective sample size stays larger.",
                right=True,
            ),
            Answer(
                "Trials that fit badly are replaced by copies of good ones",
                "That is resampling. Reversal replaces no trial.",
            ),
        ],
    )


@CHAPTER.screen("sampling-end", "What evidence integration buys")
def _ending() -> Content:
    def view(position: int) -> View:
        errors = _errors(list(_COMPARED)[position])
        bars = [
            Bar(_METHODS[name], error, f"{error:.3f}", "" if "integration" in name else "muted")
            for name, error in errors.items()
        ]
        plain, both = errors["resampling"], errors["integration+resampling"]
        return View(
            f"Here the plain particle filter's error is {plain / both:.1f} times as large as that "
            f"of the filter with evidence integration. Each made {_TRIALS} trials of {_SLICES} "
            f"slices, on {_SETS} sets of observations.",
            [Bars("Error against the exact answer (root mean square)", bars, errors["weighting"])],
        )

    methods = {"page": "simulate", "sample": "bottling", "view": "methods"}
    return Content(
        [
            "Over many slices, evidence integration alone may do worse than resampling alone. Use "
            "the two together.",
            "Integration gains most where a sharp sensor reports a rare change, such as a jam on "
            "a bottling line. Few blind trials guess when that happens.",
            "It also has a cost. The reversals take time, and larger trees take longer to walk. "
            "These bars compare equal numbers of trials. On the clock, some networks lose.",
        ],
        explorable([Dial("Network", list(_COMPARED.values()))], view),
        links=[Link("Compare the methods on the clock", methods)],
    )


def _errors(name: str) -> dict[str, float]:
    """Of each method, on observations that are drawn from the network."""
    task = task_for(networks.load(name), None, slices=_SLICES, sets=_SETS)
    squares: dict[str, list[float]] = {method: [] for method in _METHODS}
    for seed, evidence in enumerate(task.sets):
        exact = posteriors(evidence, task.interest).values
        for method, own in squares.items():
            settings = Settings(trials=_TRIALS, seed=seed, **SETTINGS[method])
            found = run(evidence, task.interest, settings).estimates
            misses = np.hstack([found[each].to_numpy() - exact[each] for each in task.interest])
            own.append(float(np.mean(misses**2)))
    return {method: float(np.sqrt(np.mean(own))) for method, own in squares.items()}
