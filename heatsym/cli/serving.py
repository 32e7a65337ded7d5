"""`heatsym serve`."""

from __future__ import annotations

import signal
from contextlib import suppress

import click


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=8765, show_default=True, help="0 takes any free port.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def serve(port: int, no_browser: bool) -> None:
    """Open a page, on this machine alone, to solve problems and check answers."""
    import threading
    import webbrowser

    from heatsym.web.server import listening

    # Being told to end is then like Ctrl+C, after which the workers are stopped too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), listening(port) as (address, server):
        click.echo(f"The page is at {address} (Ctrl+C stops it)")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
