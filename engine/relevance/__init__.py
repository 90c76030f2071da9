"""Section 4 of the paper: relevant variables, sample graphs, conditions and the schedule."""
