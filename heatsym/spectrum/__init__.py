"""The Sturm–Liouville problem of one axis: its three sign cases, its modes and their norms. Internal."""
