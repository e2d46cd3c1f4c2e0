"""A solid from another program."""
