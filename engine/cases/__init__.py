"""Tables of cases and of observations, in CSV as people keep it. Whatever is assumed gets a note.

Start at `cases.py`, which reads cases of a known network, or at `survey.py`, which proposes a
network's variables from a table alone. `choices.py` has what a person may decide for either.

    text to cells     sheets (delimiter, header), cells, sources (a path or a DataFrame)
    rows              summary_rows (Total, Mean), units_row, weights
    time series       sequences (case and t), times (years, dates), wide (a column per slice),
                      layout (which of these a table is, where no network says)
    cells to values   meanings (of a network), proposals (without one), spellings, numbers

`observations.py` reads the evidence of one run, `one_slice.py` that of a stream, and `saved.py`
that inside a network's file.
"""
