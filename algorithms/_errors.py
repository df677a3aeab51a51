"""The one exception that stands for a mistake in what the user gave."""


class InputError(ValueError):
    """Bad input. The message is one sentence that names the cause, fit to show as it is."""
