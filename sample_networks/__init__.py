"""The networks that ship with TSAR Explorer, and their observation files."""

from pathlib import Path

__all__ = ["NAMES", "observations_path", "path"]

NAMES = (
    "paper",
    "bayes",
    "umbrella",
    "diagnosis",
    "plant",
    "tracking",
    "turbine",
    "greenhouse",
    "bakery",
    "orchard",
    "bottling",
    "roads",
)


def path(name: str) -> Path:
    """The network file of one of `NAMES`."""
    if name not in NAMES:
        raise KeyError(f"There is no sample {name}. Choose from {', '.join(NAMES)}.")
    return Path(__file__).with_name(f"{name}.yaml")


def observations_path(name: str) -> Path | None:
    """The sample's observation file, if it has one."""
    candidate = path(name).with_suffix(".csv")
    return candidate if candidate.exists() else None


def cases_path(name: str) -> Path | None:
    """The sample's file of cases, if it has one."""
    candidate = path(name).with_suffix(".cases.csv")
    return candidate if candidate.exists() else None


def policy_paths(name: str) -> dict[str, Path]:
    """The policy files that come with the sample, by their names."""
    folder = path(name).with_name("policies") / name
    return {file.stem: file for file in sorted(folder.glob("*.yaml"))}
