"""Check, attack and extend results on local search for Proportional Approval Voting.

The names in `__all__`, and those of the packages among them, are the public interface.
"""

import lazy_loader

# The names are listed in __init__.pyi. They load on first use, so that commands and pytest start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
