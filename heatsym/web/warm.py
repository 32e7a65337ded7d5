"""Importing this does every kind of job once, so that the first real one finds all its code loaded."""

from heatsym.web import jobs

_PROBLEM = "u_t = u_xx; u(0,t) = 1; u_x(1,t) + u(1,t) = 0; u(x,0) = x"

jobs.read(_PROBLEM)
jobs.solve(_PROBLEM, "standard")
jobs.check(_PROBLEM, "1 - x/2")
