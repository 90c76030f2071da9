"""The result of `engine.check`."""

import warnings
from collections.abc import Iterable
from typing import Any

import pandas as pd

from engine.arguments import Progress, part_of, progress_function, silent, whole_number
from engine.display import Displayed
from engine.entry.reports import first_rows
from engine.errors import Problem, TsarError
from engine.inference.forward_backward import MAX_DETOUR
from engine.inspection.expectations.repairs import repairs
from engine.inspection.expectations.verdicts import verdicts
from engine.inspection.fit import Fault, Fit, Tally, repair_all
from engine.network import Network
from engine.trees import context_at

_PLACE = ["variable", "initial", "context"]
_FINDING = ["kind", *_PLACE, "repair", "parents", "gain", "p_value", "cases", "expected"]
_FINDING += ["observed", "either_way", "indirect", "rivals", "lines", "text"]


class Check(Displayed):
    """What a check found, and what it could not check.

    `verdict` is "contradicted", "passed", or "inconclusive" if nothing was found but not every
    leaf was checked, as is so without cases. `findings` has a row per finding: first those of the
    cases, worst first, and then those of the trees alone. `unchecked` has a row for each leaf that
    too few cases show, with the `reason`. `unrecorded` names the variables that no case shows.
    `log_likelihood` is None without cases, or if it is too much work, and -inf if a case is
    impossible. `notes` say what was left out or assumed.

    The columns of `findings` are named as in the JSON of `tsar check`, with the leaf's `context`
    in words. `parents` holds the variables that a repair splits on, swaps or reorders, `gain` is
    inf if it makes cases possible, and `text` describes a finding of the trees alone.

    `expectations` has a row for each: its `text`, whether it `holds` (None if that is undecided),
    its `probability`, its `status` and what was `found`. `repairs` has a row for each leaf that
    could mend broken ones: the new `leaf`, the `change`, and the rows that it `mends`. `verdict`
    speaks of the cases alone.
    """

    def __init__(
        self,
        network: Network,
        fit: Fit | None,
        in_trees: list[Problem],
        notes: Iterable[Problem],
        progress: Progress = silent,
    ) -> None:
        self._network, self._fit = network, fit
        rows = [self._row(fault) for fault in fit.faults] if fit else []
        if fit and fit.unexplained:
            rows.append({"kind": "impossible-case", "lines": fit.unexplained})
        rows += [
            {"kind": p.kind, "variable": p.variable, "initial": p.initial, "text": str(p)}
            for p in in_trees
        ]
        blank = {"initial": False, "either_way": False, "indirect": False, "text": ""}
        self.findings = pd.DataFrame([blank | row for row in rows], columns=_FINDING)
        self.unchecked = pd.DataFrame(
            [(*self._place(t), t.cases, why) for t, why in (fit.coverage.reasons() if fit else ())],
            columns=[*_PLACE, "cases", "reason"],
        )
        self.verdict = fit.verdict if fit else "inconclusive"
        self.unrecorded = fit.never_shown if fit else tuple(network.variables)
        self.log_likelihood = fit and (-float("inf") if fit.impossible else fit.log_likelihood)
        checked = verdicts(network, MAX_DETOUR, part_of(progress, 0, 2))
        self._repairs, caveats, _ = repairs(network, checked, MAX_DETOUR, part_of(progress, 1, 2))
        self.expectations = pd.DataFrame(
            [(str(v.expectation), v.holds, v.probability, v.status, v.found) for v in checked],
            columns=["text", "holds", "probability", "status", "found"],
        )
        self.repairs = pd.DataFrame(
            [
                (*r.place, r.context(network), tuple(r.leaf), r.change, r.mends)
                for r in self._repairs
            ],
            columns=["variable", "path", "initial", "context", "leaf", "change", "mends"],
        )
        self.notes = tuple(map(str, [*notes, *caveats]))

    def mended(self, repair: int) -> Network:
        """The network with one row of `repairs` made. It keeps all the expectations."""
        if not 0 <= (row := whole_number(repair, "repair")) < len(self._repairs):
            remedy = f"Give a number from 0 to {len(self._repairs) - 1}." if self._repairs else ""
            raise TsarError(Problem(f"There is no repair {row}.", remedy))
        return self._repairs[row].repaired(self._network)

    def repaired(self, finding: int | None = None, *, progress: Progress | None = None) -> Network:
        """The network with the repair of one row of `findings`, or by default with all repairs.

        For all, it repairs and checks again until nothing is found, so from a network without arcs
        it learns them. A warning names each new arc that fits as well the other way round.
        """
        if self._fit is None:
            remedy = "Give `check` some cases, or for a broken expectation call `mended`."
            raise TsarError(Problem("Repairs are fitted to cases.", remedy))
        if finding is not None:
            faults, row = self._fit.faults, whole_number(finding, "finding")
            if not 0 <= row < len(faults):
                remedy = f"Give a number from 0 to {len(faults) - 1}." if faults else ""
                raise TsarError(Problem(f"There is no finding {row} with a repair.", remedy))
            return faults[row].repaired(self._network)
        result = repair_all(self._network, self._fit.cases, progress_function(progress))
        if result.either_way:
            arcs = ", ".join(" → ".join(arc) for arc in result.either_way)
            note = f"These new arcs fit the cases about as well the other way round: {arcs}."
            warnings.warn(note, stacklevel=2)
        if result.left.verdict == "contradicted":
            warnings.warn("The cases still contradict the repaired network.", stacklevel=2)
        return result.network

    def __repr__(self) -> str:
        counts = f"findings: {len(self.findings)}, unchecked leaves: {len(self.unchecked)}"
        broken = int(self.expectations["holds"].eq(False).sum())
        head = f"Check({self.verdict}, {counts if self._fit else 'with no cases'}"
        head += f", broken expectations: {broken})" if broken else ")"
        if not self.expectations.empty:
            head += f"\n{first_rows(self.expectations[['status', 'text']])}"
        if self.findings.empty:
            return head
        shown = self.findings[["kind", "variable", "context", "repair", "parents", "gain"]]
        return f"{head}\n{first_rows(shown.dropna(axis=1, how='all'))}"

    def _place(self, tally: Tally) -> tuple[str, bool, str]:
        context = context_at(tally.site.tree(self._network), tally.path)
        return *tally.site, self._network.describe(context)

    def _row(self, fault: Fault) -> dict[str, Any]:
        return dict(zip(_PLACE, self._place(fault.tally), strict=True)) | {
            "kind": fault.public_kind,
            "repair": fault.repair_kind,
            "parents": (fault.test,) if fault.test else fault.reordered,
            "gain": float("inf") if fault.rescued else fault.gain,
            "p_value": fault.p_value,
            "cases": fault.cases,
            "expected": tuple(fault.tally.leaf),
            "observed": tuple(fault.observed),
            "either_way": fault.either_way,
            "indirect": bool(fault.indirect),
            "rivals": tuple(map(self._place, fault.rivals)),
            "lines": fault.lines,
        }
