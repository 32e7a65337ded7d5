"""The values of a series."""
