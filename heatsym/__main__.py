"""`python -m heatsym` is the `heatsym` command."""

from heatsym.cli import main

main(prog_name="heatsym")
