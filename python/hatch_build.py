"""Puts the tool into the wheel. DDM_PLATFORM names another platform, and DDM_PUBLISHED a folder that is built."""

import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The oldest systems that .NET 10 runs on.
TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "osx-x64": "macosx_12_0_x86_64",
    "osx-arm64": "macosx_12_0_arm64",
    "win-x64": "win_amd64",
}


def this_platform() -> str:
    system = {"darwin": "osx", "win32": "win"}.get(sys.platform, sys.platform)
    machine = platform.machine().lower()
    return system + "-" + {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)


class ToolHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        target = os.environ.get("DDM_PLATFORM") or this_platform()
        if target not in TAGS:
            raise SystemExit(f"ddmnet cannot be built for {target}; set DDM_PLATFORM to one of {', '.join(TAGS)}.")
        checkout = Path(self.root).parent
        self.scratch = tempfile.TemporaryDirectory()
        folder = os.environ.get("DDM_PUBLISHED")
        if not folder:
            folder = self.scratch.name
            publish = ["dotnet", "publish", "src/Ddm.Cli", "-c", "Release", "-r", target, "--self-contained"]
            try:
                subprocess.run([*publish, "-o", folder], cwd=checkout, check=True)
            except FileNotFoundError:
                raise SystemExit("Building ddmnet needs the .NET 10 SDK; install that, or a built wheel.") from None
        build_data["force_include"] |= {
            os.path.abspath(folder): "ddmnet/tool",
            str(checkout / "LICENSE"): "ddmnet/LICENSE",
        }
        build_data |= {"pure_python": False, "tag": f"py3-none-{TAGS[target]}"}
