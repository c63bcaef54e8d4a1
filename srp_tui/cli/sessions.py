"""Commands that need only a session."""


def check() -> None:
    """Check."""


def show() -> None:
    """Show."""
