"""Debugging a network: findings, independences, comparison and edits."""
