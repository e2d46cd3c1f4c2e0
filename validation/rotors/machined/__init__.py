"""Rotors with holes or a keyway."""
