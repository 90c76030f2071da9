"""One thin module per page, and the widgets that they share."""
