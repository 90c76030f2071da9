"""Everything a person sees: the app, the command line and the pictures."""
