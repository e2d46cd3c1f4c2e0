"""A result for people to read: in the terminal, as a page or PDF, and as CSV."""
