"""Checks: what looks unintended in the trees, as the editor lists it."""

from typing import Any

from engine import words
from engine.inspection.findings import CHECKED, findings
from explorer.workspace import Workspace, case_file

_LISTED = 200


def checks(work: Workspace) -> dict[str, Any]:
    reading = work.version.reading
    found = work.remember("findings", lambda: findings(reading))
    headline = f"{words.count(len(found), 'finding')} (what looks unintended) in the trees"
    about = "Click one to see its place."
    if not found:
        headline, about = "No findings: nothing looks unintended in the trees alone", CHECKED
    elif len(found) > _LISTED:
        about += f" The first {_LISTED} are listed."
    if cases := case_file.current(work):
        about += f" {cases.name} is loaded. What its cases contradict is listed under Cases."
    listed = [
        {
            "cause": finding.cause,
            "remedy": finding.remedy,
            "name": finding.variable,
            "initial": bool(finding.initial),
            "path": finding.path or (),
            "parent": finding.parent,
        }
        for finding in found[:_LISTED]
    ]
    return {"headline": headline, "about": about, "findings": listed}
