"""The exceptions and the warning that Ogive raises on purpose."""


class OgiveError(ValueError):
    """A refusal. Its message names the cause and, where there is one, the cure."""


class OgiveWarning(UserWarning):
    """A result was returned, but the caller should know something about it."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""
