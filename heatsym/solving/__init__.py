"""The method of separation of variables, a file a stage. Internal."""

from heatsym.solving.derivation import Derivation, derive

__all__ = ["Derivation", "derive"]
