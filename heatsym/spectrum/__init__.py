"""One Sturm-Liouville problem to its modes, by the three sign cases. Internal."""
