"""The plugin's entry for a ParaView that can load .py plugins. It needs nothing but its folder."""

import sys
from pathlib import Path

_HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(_HERE))


class Proxies:
    """ParaView's loader takes the XML from any class that has this attribute."""

    _pvsm_proxy_xml = (_HERE.parent / "MorseSandwich.xml").read_text(encoding="utf-8")
