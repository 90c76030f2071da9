"""Streamlit pieces that several pages share.

Start at `session`, which ties a workspace to a tab, and `widgets`, which the others are built from.
`header` tops every page, and `frame` lays out the rest of it.
"""
