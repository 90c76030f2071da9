"""Why not to believe an estimate or a value."""
