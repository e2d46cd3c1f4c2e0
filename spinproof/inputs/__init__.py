"""Text as people write it: numbers, units, encodings and tables."""
