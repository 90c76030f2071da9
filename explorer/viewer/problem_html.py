"""A problem as HTML, for Practise, the sheets and the printed solutions.

A tree is a nested list, so its text keeps its size however many leaves it has, and it can run over
a page. `problem/problem.css` draws its lines.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from html import escape
from typing import Any

from engine import words
from engine.network import Network
from engine.relevance.sample_graphs import SampleGraph
from engine.trees import Leaf, Path, Tree, Unreachable
from explorer.drawing import layout
from explorer.drawing.picture import Picture
from explorer.drawing.sample_graphs import sample_graph_picture
from explorer.homework.answers import LONGEST_ANSWER, Question, in_words
from explorer.homework.attempts import Standing
from explorer.homework.exercise import Block, Exercise, ShownTree
from explorer.homework.setting import labelled
from explorer.viewer.bridge.assets import Bundle

PROBLEM = Bundle("problem/problem.js")
READING_TREES = (
    "Follow a tree's branches to a box, which gives the probability of each value of the tree's "
    "variable in that case."
)

# In points. A larger picture would have to shrink until its text was under 8 pt on A4.
_WIDEST, _TALLEST = 680, 900
_MOST_ARCS = 60
_SIZE = re.compile(r'width="(\d+)pt" height="(\d+)pt"')


def given_html(exercise: Exercise) -> str:
    """The statement, the network and its trees."""
    trees = "".join(_tree(exercise.network, tree) for tree in exercise.trees)
    return (
        f'<p class="statement">{escape(exercise.statement)}</p>'
        f'<div class="figures">{_network(exercise)}<div class="figures">{trees}</div></div>'
    )


def questions_html(exercise: Exercise, number: int | str) -> str:
    """With a field for each answer."""
    return "".join(_field(label, question) for label, question in labelled(exercise, number))


def solution_html(exercise: Exercise, number: int | str) -> str:
    answers = "".join(
        f'<div class="asked"><p><b>{label}.</b> {escape(question.prompt)}</p>'
        f"<p>{answer_html(question)}</p></div>"
        for label, question in labelled(exercise, number)
    )
    return answers + working_html(exercise)


def working_html(exercise: Exercise) -> str:
    return "".join(_block(exercise.network, block) for block in exercise.solution)


def answer_html(question: Question) -> str:
    return f"<b>Answer: {escape(in_words(question.answer))}.</b> {escape(question.why)}"


def problem_data(id: str, exercise: Exercise, now: Standing, touched: bool) -> dict[str, Any]:
    """For `PROBLEM`. No answer reaches the browser before it is earned or asked for."""
    return {
        "id": id,
        "given": given_html(exercise),
        "questions": questions_html(exercise, ""),
        "working": working_html(exercise) if now.finished else "",
        "responses": {id: response._asdict() for id, response in now.responses.items()},
        "finished": now.finished,
        "touched": touched,
    }


def preview_data(id: str, sheet: str) -> dict[str, Any]:
    """For `PROBLEM`, to show a sheet that cannot be filled in."""
    blank = {"questions": "", "working": "", "responses": {}, "finished": False, "touched": False}
    return {"id": id, "given": sheet} | blank


def _field(label: str, question: Question) -> str:
    id, prompt = escape(question.id), f"<b>{label}.</b> {escape(question.prompt)}"
    hint = f'<span class="how">{escape(question.hint)}</span>'
    if question.form == "ticks":
        boxes = "".join(
            f'<label><input type="checkbox" name="{id}" value="{escape(name)}"> '
            f"{escape(name)}</label>"
            for name in question.names
        )
        inner = f"<fieldset><legend>{prompt} {hint}</legend>{boxes}</fieldset>"
    else:
        inner = (
            f'<label><span>{prompt} {hint}</span><input type="text" class="{question.form}" '
            f'name="{id}" data-pattern="{escape(question.pattern)}" maxlength="{LONGEST_ANSWER}" '
            'autocomplete="off" autocapitalize="off" spellcheck="false"></label>'
        )
    reply = '<p class="response" role="status"></p>'
    return f'<div class="asked" data-question="{id}">{inner}{reply}</div>'


def _block(network: Network, block: Block) -> str:
    if isinstance(block, str):
        return f"<p>{escape(block)}</p>"
    if isinstance(block, SampleGraph):
        picture = sample_graph_picture(network, block)
        return f"<figure><figcaption>{escape(picture.name)}</figcaption>{_svg(picture)}</figure>"
    return f'<div class="figures">{"".join(_tree(network, tree) for tree in block)}</div>'


def _tree(network: Network, shown: ShownTree) -> str:
    def below(tree: Tree, path: Path) -> str:
        if isinstance(tree, Leaf):
            remark = shown.remarks.get(path)
            worked = f' <span class="how">{escape(remark)}</span>' if remark else ""
            return (
                f' <span class="entry">{escape(_leaf(network, shown.owner, tree))}</span>{worked}'
            )
        tests = (
            network.describe({tree.variable: frozenset(tree.values_of(index))})
            for index in range(len(tree.branches))
        )
        items = (
            f"<li>{escape(test)}{below(branch, (*path, index))}</li>"
            for index, (test, branch) in enumerate(zip(tests, tree.branches, strict=True))
        )
        return f"<ul>{''.join(items)}</ul>"

    caption = f"<figcaption>{escape(shown.title)}</figcaption>"
    return f'<figure class="outline">{caption}{below(shown.tree, ())}</figure>'


def _leaf(network: Network, owner: str, leaf: Leaf) -> str:
    if isinstance(leaf, Unreachable):
        return "cannot occur"
    if owner not in network.variables:
        return f"reward {in_words(float(leaf[0]))}"
    values = network.values(owner)
    if owner in network.decisions and 1 in leaf:
        return f"choose {values[leaf.index(1)]}"
    return ", ".join(f"{v} {_probability(p)}" for v, p in zip(values, leaf, strict=True))


def _probability(p: float) -> str:
    """Never 0 or 1 for what is neither."""
    return words.figure(p, 4) if p < 0.5 else words.probability(p, 4)


def _network(exercise: Exercise) -> str:
    """The arcs are in words too, for whoever cannot see the picture, or if it is too large."""
    arcs = words.listing(f"{parent}\xa0→\xa0{child}" for parent, child in exercise.arcs)
    picture = _network_svg(exercise.arcs, _looks(exercise))
    return (
        f'<figure class="arcs"><figcaption>The network</figcaption>{picture}'
        f'<p class="how">The arcs are {escape(arcs)}.</p></figure>'
    )


def _looks(exercise: Exercise) -> tuple[tuple[str, str], ...]:
    network = exercise.network

    def look(name: str) -> str:
        if name in network.rewards:
            return "reward"
        return (
            "decision"
            if name in network.decisions
            else "previous"
            if network.is_previous(name)
            else ""
        )

    return tuple((name, look(name)) for name in sorted({n for arc in exercise.arcs for n in arc}))


@lru_cache(maxsize=32)  # a class shares most of its pictures
def _network_svg(arcs: tuple[tuple[str, str], ...], looks: tuple[tuple[str, str], ...]) -> str:
    return _svg(_picture(arcs, looks)) if len(arcs) <= _MOST_ARCS else ""


def _picture(arcs: Iterable[tuple[str, str]], looks: Iterable[tuple[str, str]]) -> Picture:
    picture = Picture("The network", rankdir="LR", nodesep="0.14", ranksep="0.35")
    picture.graph.node_attr.update(width="0.4", height="0.3", margin="0.07,0.02")
    keys = {}
    for index, (name, look) in enumerate(looks):
        keys[name] = f"n{index}"
        picture.node(keys[name], name, look)
    for parent, child in arcs:
        picture.edge(keys[parent] + keys[child], keys[parent], keys[child], "")
    return picture


def _svg(picture: Picture) -> str:
    svg = layout.bare_svg(picture.graph.source)
    size = _SIZE.search(svg)
    if not size or int(size[1]) > _WIDEST or int(size[2]) > _TALLEST:
        return ""
    svg = re.sub(r' (?:id|xmlns(?::xlink)?)="[^"]*"', "", svg)  # a page has many pictures
    return svg.replace("<svg", f'<svg role="img" aria-label="{escape(picture.name)}"', 1)
