"""Worked solutions of heat-conduction problems."""
