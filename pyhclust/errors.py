"""The exceptions and warnings that pyhclust raises."""

__all__ = ["InputError", "InputWarning", "LongRunWarning", "SquaringWarning"]


class InputError(ValueError):
    """The input cannot be used. The message gives the cause, the place and a remedy."""


class InputWarning(UserWarning):
    """The input was used as R uses it, but may not be what the caller meant."""


class SquaringWarning(InputWarning):
    """A method that expects squared distances got unsquared ones, or the reverse."""


class LongRunWarning(InputWarning):
    """The job about to start will take very long. The message names quicker ways."""
