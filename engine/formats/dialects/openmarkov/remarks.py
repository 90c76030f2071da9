"""What an OpenMarkov file holds beside the model: comments, findings, and what we pass over."""

import re
from bisect import bisect_right
from html import unescape

from engine.formats.dialects.openmarkov.counters import Counters
from engine.formats.dialects.openmarkov.elements import bounds_of, first_findings, name_of
from engine.formats.table_draft import TableDraft
from engine.formats.xml_tree import Element
from engine.names import number

_PLACEHOLDER = "<<Double click to add/modify comment>>"
_HEAD = re.compile(r"<head\b.*?(?:</head>|\Z)", re.IGNORECASE | re.DOTALL)
_BREAK = re.compile(r"<(?:br|/p|/div|/li|/tr|/h\d)\b[^<>]*+>", re.IGNORECASE)
_TAG = re.compile(r"<[^<>]*+>")
# By element, the children that are read. Any other is named in a note.
_READ = {
    "probmodelxml": "probnet inferenceoptions evidence policies",
    "probnet": "comment decisioncriteria timeunit variables links potentials",
    "decisioncriteria": "criterion",
    "variables": "variable",
    "variable": "comment coordinates states criterion alwaysobserved",
    "states": "state",
    "state": "comment",
    "links": "link",
    "link": "variable potential revelationcondition",
    "revelationcondition": "state",
    "potentials": "potential",
    "policies": "potential",
    "subpotentials": "potential",
    "potential": "variables utilityvariable values model subpotentials topvariable branches state "
    "stateindex numericvalue parameters functions comment",
    "branches": "branch",
    "branch": "states thresholds potential label reference",
    "inferenceoptions": "multicriteriaoptions temporaloptions",
    "multicriteriaoptions": "selectedanalysistype unicriterion",
    "unicriterion": "scales",
    "scales": "scale",
    "temporaloptions": "slices transition discountrates",
    "discountrates": "discountrate",
    "evidence": "evidencecase",
    "evidencecase": "finding",
}
_IN_WORDS = {
    "additionalproperties": "properties",
    "additionalconstraints": "constraints",
    "costeffectiveness": "the options for cost-effectiveness analysis",
    "precision": "the precision of numbers",
    "thresholds": "the bounds of intervals",
    "uncertainvalues": "the uncertainty of parameters",
    "unit": "units",
}


def read_comments(draft: TableDraft, net: Element, potentials: list[Element]) -> None:
    draft.comment(None, _plain(net.text_of("comment")))
    for variable in net.within("variables", "variable"):
        draft.comment(name_of(variable), _plain(variable.text_of("comment")))
        for state in variable.within("states", "state"):
            draft.comment(name_of(variable), _plain(state.text_of("comment")), state.get("name"))
    for potential in potentials:
        for owner in [
            *potential.all("utilityvariable"),
            *potential.within("variables", "variable"),
        ][:1]:
            for comment in _comments_in(potential):
                draft.comment(name_of(owner), _plain(comment.text))


def _comments_in(element: Element) -> list[Element]:
    return [
        *element.all("comment"),
        *(c for child in element.children for c in _comments_in(child)),
    ]


def _plain(comment: str) -> str:
    """OpenMarkov's editor writes HTML, and some versions spell out its angle brackets."""
    text = comment.replace("SymbolLessThan", "<").replace("SymbolGreaterThan", ">")
    if "<html" in text[:200].lower():
        text = _BREAK.sub("\n", " ".join(_HEAD.sub("", text).split()))
        lines = unescape(_TAG.sub("", text)).split("\n")
        text = "\n".join(filter(None, map(str.strip, lines)))
    return "" if text == _PLACEHOLDER else text


def read_findings(
    draft: TableDraft, root: Element, variables: list[Element], counters: Counters
) -> None:
    if sum(bool(case.children) for case in root.within("evidence", "evidencecase")) > 1:
        draft.pass_over("every case of evidence but the first")
    declared = {name_of(variable): variable for variable in variables}
    for finding in first_findings(root):
        name, state = finding.get("variable"), finding.get("state")
        amount = number(finding.get("numericvalue"))
        if name in counters.by_name:
            state = finding.get("numericvalue")
        elif not state and name in declared:
            state = _interval_of(declared[name], amount)
        draft.finding(finding.line, name, state)


def _interval_of(variable: Element, amount: float | None) -> str:
    """The state of a discretized variable that holds a number, or "" if none does."""
    states, bounds = variable.within("states", "state"), bounds_of(variable)
    if amount is None or len(bounds) != len(states) + 1:
        return ""
    passed = bisect_right(bounds, (amount, False))
    return states[passed - 1].get("name") if 0 < passed <= len(states) else ""


def name_the_rest(draft: TableDraft, element: Element, owner: str = "") -> None:
    """Names every element that holds something and is not read."""
    if element.tag == "variable":
        owner = name_of(element)
    if element.tag == "criterion" and element.get("unit").strip("-"):
        draft.pass_over("units", element.get("name"))
    read = _READ.get(element.tag, "").split()
    for child in element.children:
        if child.tag in read:
            name_the_rest(draft, child, owner)
        elif child.text or child.children or child.attributes:
            draft.pass_over(_IN_WORDS.get(child.tag, f"<{child.tag[:40]}>"), owner)
