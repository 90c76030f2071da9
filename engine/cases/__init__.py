"""Tables of observations and of cases, in CSV as people save it."""
