"""The mathematics of TSAR Explorer."""
