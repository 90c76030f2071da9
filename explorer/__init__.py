"""Everything a person sees. Start at `app`, `cli` or `notebook`.

The app's pages are `views`, which are built from `controls` and act on a `workspace`. `wording` and
`drawing` turn the engine's values into sentences and pictures, and `viewer` makes them interactive.
"""

from engine import __version__ as __version__
