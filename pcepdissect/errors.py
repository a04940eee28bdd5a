"""The errors that a caller can act on. Each message is one line that names the cause."""


class Error(Exception):
    """The input or the call was unusable."""


class InputError(Error):
    """A file, a paste or an interface cannot be read, or holds no PCEP."""


class GrammarError(Error):
    """An RBNF file has a mistake."""


class PluginError(Error):
    """A plugin could not be loaded."""
