"""The verification suite. The tests and the manual run the same cases."""
