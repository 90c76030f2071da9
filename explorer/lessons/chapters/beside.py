"""Beside the paper: where each of its parts can be seen live, and its figures, rebuilt."""

from collections.abc import Mapping, Sequence

import engine
from engine.reversal.steps import Line
from explorer.drawing.sample_graphs import sample_graph_picture
from explorer.lessons import networks
from explorer.lessons.exhibits import Dial, Explorable, Graph, View
from explorer.lessons.panels import network_panel, new_arcs, storyboard, tree_panel
from explorer.lessons.screens import Chapter, Content, Contents, Entry, Link

CHAPTER = Chapter()
EXPERIMENT = "the-papers-experiment"  # the app's view that runs it afresh
# The other figures have screens of their own.
_FIGURES = ("2", "2: trees", "3", "7", "8: B–D", "8: E, F", "9: O, D", "9: C", "9: B, A", "9: E, F")


@CHAPTER.screen("beside-the-paper", "Beside the paper")
def _contents() -> Content:
    return Content(
        [
            "Pick a part of Cheuk and Boutilier's paper (UAI 1997) to see it live.",
            "**Our figures are rebuilt.** Our copy of the paper has none, so we searched for trees "
            "that give its published counts. The probabilities are our own.",
            "**Errata, in section 4.** It gives B a table of 128 rows, and C one of 64. Its other "
            "counts imply 64 and 128.",
            "It says twice that F matters when E is false, but derives its schedule from the "
            "opposite. We follow the derivation.",
            "Our D reads F' only if D' is true as well as E'. Otherwise O would end with 42 "
            "leaves, and not the paper's 36.",
        ],
        Contents(_sections()),
    )


def _sections() -> list[list[Entry]]:
    lines = [frame.line for frame in storyboard(networks.load("paper"), "A", "O").frames["steps"]]

    def stepper(line: str | None = None) -> dict[str, str]:
        step = lines.index(line) if line else 0
        return _paper("reverse", parent="A", child="O", step=str(step))

    def figure(number: str, about: str, query: Mapping[str, str]) -> Entry:
        first = next(n for n, option in enumerate(_FIGURES) if option.startswith(number))
        return _entry(f"Figure {number}", about, "paper", query, [first])

    bayes = {"page": "reverse", "sample": "bayes", "parent": "Disease", "child": "Test"}
    shared = {"page": "reverse", "sample": "diagnosis", "parent": "Starter", "child": "Lights"}
    umbrella = {"page": "network", "sample": "umbrella"}
    tree_of_a, tree_of_b = (_paper("network", variable=name) for name in "AB")
    first, second = stepper(Line.EQUATION_1), stepper(Line.EQUATION_2)
    copied = lines.index(Line.COPY_PARENT)
    reversed_once = _paper("network", after='[["A","O",false]]')
    integrated = _paper("reverse", view="integrate-evidence")
    graphs = _paper("sample-graphs", view="graphs", variable="O")
    skipping = _paper("sample-graphs", view="skipping", variable="F")
    race = _paper("simulate", view="race")
    relevant = _paper("sample-graphs", view="graphs", variable="F")
    policies = {"page": "policies", "sample": "turbine"}
    experiment = {"page": "tour", "view": EXPERIMENT}
    return [
        [_entry("Section 1", "What the paper sets out to do", "policies-end", _paper("network"))],
        [_entry("Section 2", "Context-specific independence", "tree-or-table", tree_of_a)],
        [
            _entry("Section 3.1", "Reversing an arc", "reversal", bayes),
            _entry("Figure 1", "The parents X, Y and Z, before and after", "equations", shared),
            _entry("Equation 1", "The child's new probabilities", "new-child", first, [4]),
            _entry("Equation 2", "The parent's new probabilities", "new-parent", second, [5]),
        ],
        [
            _entry("Section 3.2", "Reversing an arc on the trees", "new-child", stepper()),
            figure("2", "The example, with the trees of A and O", tree_of_a),
            figure("3", "The example, once A → O is reversed", reversed_once),
            _entry(
                "Figure 4",
                "Building O's new tree",
                "paper-reversal",
                stepper(Line.GRAFT_PARENT),
                [2],
            ),
            _entry("Theorem 1", "Why a leaf of O's new tree is enough", "theorems", first, [0]),
            _entry(
                "Figure 5",
                "Building A's new tree",
                "paper-reversal",
                stepper(Line.COPY_PARENT),
                [copied],
            ),
            _entry("Theorem 2", "Why a leaf of A's new tree is enough", "theorems", second, [4]),
        ],
        [
            _entry("Section 4", "Evidence integration, and the schedule", "why-reverse", race),
            _entry("Figure 6", "States and sensors through time", "slices", umbrella),
            figure("7", "The example, once every arc into O is reversed", integrated),
            figure("8", "The trees of B to F", tree_of_b),
            _entry(
                "Irrelevance", "How F's influence bleeds through time", "irrelevance", relevant, [1]
            ),
            figure("9", "The sample graphs", graphs),
            _entry("F's condition", "When no reader needs F", "paper-condition", skipping),
            _entry(
                "Phase 4", "Two variables that each want the other first", "drawn-first", skipping
            ),
            _entry("Experiment", "How often F is drawn", "experiment", experiment),
        ],
        [_entry("Section 5", "What comes next: valuing policies", "policy", policies)],
    ]


def _paper(page: str, **more: str) -> dict[str, str]:
    return {"page": page, "sample": "paper", **more}


def _entry(
    name: str, about: str, screen: str, query: Mapping[str, str], setting: Sequence[int] = ()
) -> Entry:
    return Entry(name, about, screen, Link(f"{name} in the app", query), setting)


@CHAPTER.screen("paper", "The paper's figures")
def _figures() -> Content:
    paper = networks.load("paper")
    once, integrated = engine.reverse(paper, "A", "O").network, engine.integrate(paper).network
    roles = ["sensor", "interest"]

    def trees(names: str) -> list[Graph]:
        return [tree_panel(paper, name) for name in names]

    def graphs(names: str) -> View:
        found = (engine.sample_graph(integrated, name) for name in names)
        panels = [Graph(sample_graph_picture(integrated, graph), whole=True) for graph in found]
        return View("Figure 9: the sample graphs of the network in Figure 7.", panels, columns=1)

    views = [
        View("Figure 2: one slice, and the one before.", [network_panel(paper, taught=roles)]),
        View("Figure 2: the trees of A and O.", trees("AO")),
        View(
            "Figure 3: A → O is reversed. The new arcs are lit.",
            [network_panel(once, new_arcs(paper, once), taught=roles)],
        ),
        View(
            "Figure 7: all four arcs into O are reversed. The new arcs are lit.",
            [network_panel(integrated, new_arcs(paper, integrated), taught=roles)],
        ),
        *(View("Figure 8: the other trees.", trees(names)) for names in ("BCD", "EF")),
        *map(graphs, ("OD", "C", "BA", "EF")),
    ]
    return Content(
        [
            "These figures show the paper's running example, as we have rebuilt it. A is of "
            "interest, and O is the sensor.",
            "They give every tree size that the paper reports, and its condition for skipping F. "
            "The authors' own trees may differ in other ways.",
            "Point at a picture for its buttons, to zoom in or to fill the screen.",
        ],
        Explorable([Dial("Figure", _FIGURES)], views),
        "Compare Figures 2 and 7. Which variables gain no parent?",
    )
