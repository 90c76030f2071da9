"""Puts engine values into plain sentences, for the app and the command, in a file per subject."""
