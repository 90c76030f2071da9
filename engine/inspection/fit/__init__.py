"""Checks how well a network fits a set of cases, and ranks what to mend.

Start at `checking`. It counts the cases at each leaf, and runs a search for each kind of fault in
`faults`. `coverage` says what the cases could not check, and `repairs` mends all that was found.
"""

from engine.inspection.fit.checking import Fit, fit
from engine.inspection.fit.coverage import ENOUGH, Coverage
from engine.inspection.fit.faults import Fault
from engine.inspection.fit.leaf_counts import Site, Tally
from engine.inspection.fit.repairs import Repaired, repair_all

__all__ = ["ENOUGH", "Coverage", "Fault", "Fit", "Repaired", "Site", "Tally", "fit", "repair_all"]
