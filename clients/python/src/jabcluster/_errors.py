"""What goes wrong, as Python's own exceptions and warnings."""


class JabError(RuntimeError):
    """The engine or a cluster failed."""


class JabInputError(ValueError):
    """The data or the arguments cannot be used. `code` is stable, and `option` names the argument at fault, if one is."""

    def __init__(self, message: str, code: str = "invalid-input", option: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.option = option


class JabWarning(UserWarning):
    """The answer may mislead. `code` is stable."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code
