"""The plugin's entry for a ParaView that can load .py plugins. It needs nothing but its folder."""

import importlib
import sys
from pathlib import Path

_HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(_HERE))
try:
    importlib.import_module("morse_sandwich.filters")
except ImportError as error:  # ParaView's loader would hide an ImportError behind one of its own.
    raise RuntimeError(str(error)) from None


class Proxies:
    """ParaView's loader takes the XML from any class that has this attribute."""

    _pvsm_proxy_xml = (_HERE.parent / "MorseSandwich.xml").read_text(encoding="utf-8")
