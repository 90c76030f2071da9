"""Comparing methods, and choosing one."""
