"""Judging an answer mode by mode, and naming the mistake. Internal; docs/checking.md describes the method."""
