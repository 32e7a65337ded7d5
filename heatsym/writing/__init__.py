"""Steps to prose and formulas, and from there to each output format. Internal."""
