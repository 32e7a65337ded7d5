"""The one exception that heatsym raises on purpose. It imports nothing, so that it loads instantly."""


class HeatsymError(ValueError):
    """Input that is incomplete, contradictory, too large or outside the method.

    The message names the cause and, where there is one, the mend.
    """
