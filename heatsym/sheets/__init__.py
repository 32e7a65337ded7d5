"""Problem sheets: from a TOML file to handouts and keys, in as many versions as are wanted. Internal."""
