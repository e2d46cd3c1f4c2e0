"""Finite elements against closed forms: the studies, the assumption ladder and the verification suite."""
