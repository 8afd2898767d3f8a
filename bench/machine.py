"""Describe the hardware and the versions behind a result."""

import os
import re
import subprocess
from pathlib import Path

import tools
from timing import peer_env

TIERS = ("neon", "portable") if os.uname().machine == "aarch64" else ("avx512", "avx2", "portable")
OCTAVE_VERSIONS = """
printf("Octave %s, queueing %s, %s", version, pkg("list", "queueing"){1}.version, version("-blas"))
"""


def tier_env(tier: str) -> dict[str, str]:
    return {**os.environ, "MM1FILTER_SIMD": tier}


def tiers(binary: Path) -> list[str]:
    """The tiers that really run here. MM1FILTER_SIMD is only a cap, so ask what each setting gives."""
    return [tier for tier in TIERS if f"SIMD {tier}" in tools.output(binary, "--version", env=tier_env(tier))]


def hardware() -> str:
    system = os.uname()
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    cores = len(os.sched_getaffinity(0))
    return f"{model[1] if model else system.machine}, {cores} cores, {memory:.0f} GiB, Linux {system.release}"


def version(*command: str | Path) -> str:
    """The first line that a command prints, or nothing if this run had no need to install it."""
    try:
        return tools.output(*command, env=peer_env()).partition("\n")[0]
    except (FileNotFoundError, subprocess.CalledProcessError):
        return ""


def describe(binary: Path) -> str:
    pins = (tools.HERE / "requirements.txt").read_text().split()
    peers = [
        version("cc", "--version"),
        version(tools.VENV / "bin" / "python", "--version"),
        *(pin.replace("==", " ") for pin in pins),
        version("mlr", "--version"),
        version("octave-cli", "--eval", OCTAVE_VERSIONS),
    ]
    return f"Hardware: {hardware()}.\n\nVersions: {'; '.join(filter(None, [version(binary, '--version'), *peers]))}."
