"""One call to draw a network, a tree, a sample graph or a reversal's steps in a notebook."""

from html import escape
from os import PathLike

from engine.errors import Problem, TsarError
from engine.evidence import Observations
from engine.network import Network
from engine.relevance.sample_graphs import SampleGraph
from engine.reversal.arcs import Reversal
from explorer.drawing.networks import network_picture
from explorer.drawing.picture import Picture
from explorer.drawing.sample_graphs import sample_graph_picture
from explorer.drawing.trees import tree_picture
from explorer.drawing.with_evidence import picture_with_evidence
from explorer.stepper.frames import Storyboard
from explorer.viewer.stepper_data import standalone_page

__all__ = ["draw", "stepper"]

_WHOLE_UP_TO = 512  # leaves: a file can be zoomed, so it is folded later than the screen


class Stepper:
    """Shows itself in a notebook. `html` is the whole page, which works offline."""

    def __init__(self, html: str) -> None:
        self.html = html

    def _repr_html_(self) -> str:
        attributes = 'style="width:100%;height:680px;border:0" allowfullscreen'
        return f'<iframe srcdoc="{escape(self.html)}" {attributes}></iframe>'


def draw(
    subject: Network | Reversal,
    part: str | SampleGraph | int | None = None,
    *,
    evidence: "Observations | str | PathLike[str]" = None,
    slice: int | None = None,
) -> Picture:
    """Draws a network, one of its trees, a sample graph, or one step of a reversal.

    Args:
        subject: A network, or the result of `engine.reverse`.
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
    if evidence is not None or slice is not None:
        if isinstance(subject, Reversal) or isinstance(part, SampleGraph):
            cause = "Evidence cannot be drawn on a reversal or a sample graph."
            raise TsarError(Problem(cause, "Draw the network, or one of its trees."))
        name = None if part is None else _tree_name(subject, part)
        return picture_with_evidence(subject, name, evidence, slice, _WHOLE_UP_TO)
    if isinstance(subject, Reversal):
        board = Storyboard.of(subject)
        frames = board.frames["steps"]
        index = -1 if part is None else part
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
    return str(part) if part in network.rewards else network.require([str(part)])[0]


def stepper(reversal: Reversal) -> Stepper:
    """Makes a page that steps through a reversal, as the app does, and needs no server.

    Args:
        reversal: The result of `engine.reverse`. Its steps need not have been recorded.

    Returns:
        An object that shows the page as the last line of a cell. Its `html` is the whole page,
        which can be saved as a file.

    Raises:
        TsarError: The reversal is too large to step through.

    >>> import engine, sample_networks
    >>> bayes = engine.load(sample_networks.path("bayes"))
    >>> page = stepper(engine.reverse(bayes, "Disease", "Test"))
    >>> "<title>Reversing Disease → Test</title>" in page.html
    True
    """
    return Stepper(standalone_page(reversal))
