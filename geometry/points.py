"""Places, as plain tuples. Results hold them, and so can be opened without loading NumPy."""

Point = tuple[float, float]
#: A point of a model, in as many coordinates as that has.
Position = tuple[float, ...]
