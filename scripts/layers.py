#!/usr/bin/env python3
"""Checks that includes point one way: a file includes its own layer's headers, and those of layers below."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INCLUDED = re.compile(r'^#\s*include "(.*)"', re.M)

# From the top down. Folders on one line are peers, and may not include one another.
LAYERS = [
    "tests",
    "bench",
    "demos",
    "render",
    "engine/hosts/box2d engine/hosts/bullet engine/hosts/c",
    "engine/hosts/common",
    "engine/io engine/channel",
    "engine/src",
    "engine/src/contact",
    "engine/src/query",
    "engine/src/meshing",
    "engine/src/solve",
    "engine/src/model",
    "engine/src/geometry",
    "engine/include",
    "bvh",
    "enclosure",
]
DEPTHS = {Path(folder): depth for depth, line in enumerate(LAYERS) for folder in line.split()}


def layer_of(file: Path) -> Path | None:
    """The nearest listed folder above the file. A new folder of the engine must be listed itself."""
    for folder in file.parents:
        if folder == Path("engine/src") and folder != file.parent:
            return None
        if folder in DEPTHS:
            return folder
    return None


def faults(file: Path) -> list[str]:
    own = layer_of(file)
    if own is None:
        return [f"{file}: its folder is in no layer of scripts/layers.py"]
    found = []
    for name in INCLUDED.findall((ROOT / file).read_text()):
        beside = ROOT / file.parent / name
        other = layer_of(beside.resolve().relative_to(ROOT) if beside.exists() else Path(name))
        if other is not None and other != own and DEPTHS[other] <= DEPTHS[own]:
            found.append(f"{file}: includes {name}, but {other} is not below {own}")
    return found


def main() -> int:
    tops = sorted({folder.parts[0] for folder in DEPTHS})
    files = [file for top in tops for file in (ROOT / top).rglob("*") if file.suffix in (".c", ".h", ".cpp", ".hpp")]
    found = [fault for file in sorted(files) for fault in faults(file.relative_to(ROOT))]
    print(*found, f"includes: {len(files)} files, {'failed' if found else 'in order'}", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
