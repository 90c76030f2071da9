"""What the tab Solve offers when a question cannot be solved as it stands."""

import streamlit as st

from engine.errors import LimitError, TsarError
from explorer.controls import session
from explorer.controls.deciding import rates_form
from explorer.controls.evidence import evidence_of, observe
from explorer.controls.widgets import literal, row, say, show_error
from explorer.workspace import Workspace

_ACTIONS_OFFERED = 8


def refuse(work: Workspace, error: TsarError, query: str | None) -> None:
    """Says why there is no answer, and offers the way to one."""
    problem = error.problems[0]
    if problem.kind == "rates":
        rates_form(work)
    elif query is not None and isinstance(error, LimitError):
        say(
            f"This question is too large for the steps, and for an exact answer. {problem.cause} "
            "Simulation can estimate the answer.",
            "note",
        )
        st.button("Go to Simulate", on_click=work.turn_to, args=("simulate",))
    else:
        show_error(error)
    if problem.kind == "open decision" and not work.network.dynamic:
        _offer_to_decide(work)


def _offer_to_decide(work: Workspace) -> None:
    network, evidence = work.network, evidence_of(work)
    causes = network.ancestors(evidence.observed)
    undecided = [d for d in network.decisions if d in causes and d not in evidence.decided]
    for decision in undecided[:1]:
        with row():
            say(f"What was decided for {decision}?")
            for action in network.values(decision)[:_ACTIONS_OFFERED]:
                arguments = work, 0, decision, action
                st.button(literal(action), on_click=session.guarded(observe), args=arguments)
