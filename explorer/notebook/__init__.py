"""The explorer in a notebook: `draw` for a picture, `stepper` for the steps, `charts` for figures.

A result shows itself without any of them. `displays` says what each kind shows, from the pieces in
`markup`, the Plotly `figures` and `bare_trees`. `packing` shrinks a stepper's page.
"""

from collections.abc import Iterable
from html import escape
from os import PathLike
from typing import TYPE_CHECKING, Any

from engine.arguments import is_whole, wrong_type
from engine.errors import Problem, TsarError
from engine.evidence import Observations
from engine.formats import NetworkOrPath, open_network
from engine.network import Network
from engine.relevance.sample_graphs import SampleGraph
from engine.reversal.arcs import Reversal
from engine.reversal.integration import Integration
from engine.solving.answers import Solution
from explorer.drawing.networks import network_picture
from explorer.drawing.picture import Picture
from explorer.drawing.sample_graphs import sample_graph_picture
from explorer.drawing.trees import tree_picture
from explorer.drawing.with_evidence import picture_with_evidence
from explorer.notebook.packing import self_unpacking
from explorer.stepper.frames import Storyboard
from explorer.stepper.solving import Solving
from explorer.viewer.solving_export import solving_page
from explorer.viewer.stepper_data import integration_page, standalone_page

if TYPE_CHECKING:
    from explorer.notebook.figures import WithCharts

__all__ = ["charts", "draw", "stepper"]

_WHOLE_UP_TO = 512  # leaves: a file can be zoomed, so it is folded later than the screen
_MOST_MOVES = 60  # that a solution's page holds ready, beyond the automatic ones


class Stepper:
    """Shows itself in a notebook. `html` is the whole page, which works offline."""

    def __init__(self, html: str) -> None:
        self.html = html

    def __repr__(self) -> str:
        return f"<Stepper: a page of {len(self.html.encode()) / 1e6:.1f} MB, in its html>"

    def _repr_html_(self) -> str:
        attributes = 'title="Stepper" style="width:100%;height:680px;border:0" allowfullscreen'
        return f'<iframe srcdoc="{escape(self_unpacking(self.html))}" {attributes}></iframe>'


def draw(
    subject: NetworkOrPath | Reversal,
    part: str | SampleGraph | int | None = None,
    *,
    evidence: "Observations | str | PathLike[str]" = None,
    slice: int | None = None,
) -> Picture:
    """Draws a network, one of its trees, a sample graph, or one step of a reversal.

    Args:
        subject: A network or its file, or the result of `engine.reverse`.
        part: For a network, the name of a variable or reward, to draw its tree, or the result of
            `engine.sample_graph`; without either, the network itself is drawn. For a reversal,
            the place of one of the paper's numbered steps, counted from 0; by default the last.
        evidence: Observations, as for `engine.exact`; `{}` for none. A network is then drawn with
            each variable's probabilities as bars, and a tree with the chance of each leaf.
        slice: The slice whose probabilities are drawn, given the evidence up to it. By default
            the last one observed, or 1.

    Returns:
        A picture, which shows itself as the last line of a cell. Its `render(kind)` gives the
        bytes of an "svg", "png", "pdf" or "dot" file. A tree of over 512 leaves is folded.

    Raises:
        TsarError: There is no such name or step, or the reversal is too large to step through.

    >>> import engine, sample_networks
    >>> paper = engine.load(sample_networks.path("paper"))
    >>> draw(paper, "O").name
    'Tree of O'
    >>> draw(engine.reverse(paper, "A", "O")).name
    'New tree of A'
    >>> draw(paper).render("pdf")[:4]
    b'%PDF'
    >>> umbrella = engine.load(sample_networks.path("umbrella"))
    >>> b"0.883" in draw(umbrella, evidence={"Umbrella": ["yes", "yes"]}).render("dot")
    True
    """
    if not isinstance(subject, Reversal):
        subject = open_network(subject)
    if evidence is not None or slice is not None:
        if isinstance(subject, Reversal) or isinstance(part, SampleGraph):
            cause = "Evidence cannot be drawn on a reversal or a sample graph."
            raise TsarError(Problem(cause, "Draw the network, or one of its trees."))
        name = None if part is None else _tree_name(subject, part)
        return picture_with_evidence(subject, name, evidence, slice, _WHOLE_UP_TO)
    if isinstance(subject, Reversal):
        board = Storyboard.of(subject)
        frames = board.frames["steps"]
        index = -1 if part is None else int(part) if is_whole(part) else part
        if not isinstance(index, int) or not -len(frames) <= index < len(frames):
            remedy = f"Give a number from 0 to {len(frames) - 1}."
            raise TsarError(Problem(f"This reversal has no step {part}.", remedy))
        return board.picture(frames[index], whole_up_to=_WHOLE_UP_TO)
    if part is None:
        return network_picture(subject)
    if isinstance(part, SampleGraph):
        return sample_graph_picture(subject, part)
    return tree_picture(subject, _tree_name(subject, part), whole_up_to=_WHOLE_UP_TO)


def _tree_name(network: Network, part: str | int) -> str:
    return str(part) if str(part) in network.rewards else network.require([str(part)])[0]


def stepper(reversal: Reversal | Integration | Solution) -> Stepper:
    """Makes a page that steps through a result, as the app does, and needs no server.

    Args:
        reversal: The result of `engine.reverse`, `engine.integrate` or `engine.solve`. A reversal's
            steps need not have been recorded. An integration turns one arc at each step, and each
            of its `reversals` has a stepper of its own.

    Returns:
        An object that shows the page as the last line of a cell. Its `html` is the whole page,
        which can be saved as a file.

    Raises:
        TsarError: The reversal is too large to step through, or nothing was reversed.

    >>> import engine, sample_networks
    >>> bayes = engine.load(sample_networks.path("bayes"))
    >>> page = stepper(engine.reverse(bayes, "Disease", "Test"))
    >>> "<title>Reversing Disease → Test</title>" in page.html
    True
    """
    if isinstance(reversal, Reversal):
        return Stepper(standalone_page(reversal))
    if isinstance(reversal, Solution):
        return Stepper(solving_page(Solving(reversal), most_moves=_MOST_MOVES))
    if not isinstance(reversal, Integration):
        raise wrong_type(reversal, "stepper's subject", "the result of reverse, integrate or solve")
    if not reversal.reversals:
        cause = "This integration reversed no arc, so it has no steps."
        raise TsarError(Problem(cause, "Name a sensor with an unobserved parent in its own slice."))
    return Stepper(integration_page(reversal))


def charts(result: "WithCharts", variables: Iterable[str] | None = None) -> list[Any]:
    """Gives the charts that a result shows in a notebook, as new Plotly figures to change or save.

    Args:
        result: That of `engine.simulate`, `engine.exact`, `engine.evaluate` or `engine.compare`.
        variables: Those of interest whose estimates are charted. By default the first few.

    Returns:
        The figures, in the order in which they are shown. A simulation's last is of its draws.

    >>> import engine, sample_networks
    >>> estimate, draws = charts(engine.simulate(sample_networks.path("umbrella"), slices=5))
    >>> estimate.layout.title.text
    'P(Rain = yes), with its 95% band'
    """
    from explorer.notebook.figures import figures_of  # Plotly is slow to import

    return figures_of(result, variables)
