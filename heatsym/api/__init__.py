"""The public interface: thin fronts over the other packages. Import these names from `heatsym` itself."""

from heatsym.api.checking import check
from heatsym.api.problems import read
from heatsym.api.solution import Solution, solve
from heatsym.checking.verdict import Verdict
from heatsym.model.problem import Problem

__all__ = ["Problem", "Solution", "Verdict", "check", "read", "solve"]
