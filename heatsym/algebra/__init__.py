"""Exact and numerical algebra that knows nothing of heat: signs, pieces, waves and tidy forms. Internal."""
