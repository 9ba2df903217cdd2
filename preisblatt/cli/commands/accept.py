"""`preisblatt accept`."""

from preisblatt.cli.output import Commands


def register(commands: Commands) -> None:
    pass
