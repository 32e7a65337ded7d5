"""Frozen data that the other packages pass to one another. Internal, except for `Problem`."""
