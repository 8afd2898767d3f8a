"""Puts the mm1filter binary among the wheel's scripts, and tags the wheel for the binary's platform.

The binary is built from the enclosing Go module, unless MM1FILTER_WHEEL_BINARY names one built for GOOS and GOARCH.
"""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# A static binary needs no libc, so one wheel serves glibc and musl. Go 1.26 needs macOS 12.
PLATFORM_TAGS = {
    ("linux", "amd64"): "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}


def python_platform() -> str:
    """Return the platform tag of this interpreter."""
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


def copy_binary(source: str, binary: Path) -> tuple[str, str]:
    """Copy a binary that is already built. Return its system and the wheel's platform tag."""
    target = os.environ.get("GOOS", ""), os.environ.get("GOARCH", "")
    if target not in PLATFORM_TAGS:
        known = ", ".join("/".join(pair) for pair in PLATFORM_TAGS)
        raise RuntimeError(f"with MM1FILTER_WHEEL_BINARY, set GOOS and GOARCH to one of {known}")
    shutil.copyfile(source, binary)
    return target[0], PLATFORM_TAGS[target]


def commit(module: Path) -> str:
    """Return the checkout's commit, or nothing for sources that came without git's files."""
    if not (module / ".git").exists() or not shutil.which("git"):
        return ""
    result = subprocess.run(["git", "rev-parse", "HEAD"], cwd=module, capture_output=True, text=True)
    return result.stdout[:12] if result.returncode == 0 else ""


def build_binary(module: Path, binary: Path) -> tuple[str, str]:
    """Build a static, stripped binary. Return its system and the wheel's platform tag."""
    go = shutil.which("go")
    if go is None:
        raise RuntimeError(
            "building mm1filter from source needs Go 1.26 or later on PATH (https://go.dev/dl/); "
            "a released wheel needs no Go"
        )
    subprocess.run(
        [go, "build", "-trimpath", "-buildvcs=false", f"-ldflags=-s -w -X main.commit={commit(module)}"]
        + ["-o", str(binary), "./cmd/mm1filter"],
        cwd=module,
        env={**os.environ, "CGO_ENABLED": "0"},
        check=True,
    )
    system, arch = subprocess.check_output([go, "env", "GOOS", "GOARCH"], cwd=module, text=True).split()
    return system, PLATFORM_TAGS.get((system, arch), python_platform())


class BinaryHook(BuildHookInterface):  # type: ignore[type-arg]
    """Installers put a wheel's scripts on PATH as they are, so no Python starts in front of the binary."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        module, binary = Path(self.root).parent, Path(self.scratch.name, "binary")
        given = os.environ.get("MM1FILTER_WHEEL_BINARY")
        system, platform = copy_binary(given, binary) if given else build_binary(module, binary)
        binary.chmod(0o755)
        build_data["shared_scripts"][str(binary)] = "mm1filter.exe" if system == "windows" else "mm1filter"
        build_data["extra_metadata"][str(module / "LICENSE")] = "LICENSE"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
