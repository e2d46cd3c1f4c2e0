"""A page in the browser, for `check` and `size`."""
