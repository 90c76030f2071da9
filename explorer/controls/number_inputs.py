"""The numbers that a run is set up with, and the bound on the work of one run in the app."""

import shlex
from collections.abc import Sequence

import streamlit as st

from engine import limits, words
from engine.formats import dump_network
from engine.network import Network
from explorer.controls.widgets import row, say, setting
from explorer.csv_export import to_csv
from explorer.workspace import Workspace, linked
from explorer.workspace.slots import Slot

MOST_TRIALS = linked.MOST_TRIALS
MOST_TRIAL_SLICES = 50_000_000  # so that nobody holds one of the server's places for long
_NETWORK_FILE, _OBSERVATIONS_FILE = "network.yaml", "observations.csv"


def number_setting(
    work: Workspace,
    slot: Slot[int],
    label: str,
    default: int,
    least: int,
    most: int,
    step: int,
    key: str = "",
    tip: str | None = None,
) -> int:
    st.caption(label, width="content", help=tip)
    options = {"min_value": least, "max_value": most, "step": step, "label_visibility": "collapsed"}
    return setting(
        work, slot, st.number_input, label, default, width=95, key=key or label, **options
    )


def too_large(trials: int, slices: int) -> str:
    """Why the app does not make a run of this size, or nothing if it does."""
    if trials * slices <= MOST_TRIAL_SLICES:
        return ""
    return (
        "This run is too large for the app, whose server others may be sharing. Trials times "
        f"slices may come to {MOST_TRIAL_SLICES:,}, so over {words.count(slices, 'slice')} you "
        f"can have {MOST_TRIAL_SLICES // slices:,} trials."
    )


def show_command(
    work: Workspace, network: Network, trials: int, slices: int, arguments: Sequence[str]
) -> None:
    """For a run that is `too_large`: says so, and gives the command that makes it, and its files.

    `arguments` are the command's name and its options, less the files and the trials.
    """
    why = too_large(trials, slices)
    if trials * slices > limits.MAX_TRIAL_SLICES:
        say(f"{why} The command line allows more: up to {limits.MAX_TRIAL_SLICES:,}.", "note")
        return
    files = {_NETWORK_FILE: lambda: dump_network(network, "yaml")[0].encode()}
    name, *options = arguments
    if len(held := work.observations):
        table = held.rename_axis("t").reset_index(allow_duplicates=True)
        files[_OBSERVATIONS_FILE] = lambda: to_csv(table)
        options += ["--evidence", _OBSERVATIONS_FILE]
    say(f"{why} For more, download {words.listing(files)}, and run this command.", "note")
    command = ["tsar", name, _NETWORK_FILE, "--trials", str(trials), *options]
    st.code(shlex.join(command), language=None, wrap_lines=True)
    with row():
        for file, contents in files.items():
            st.download_button(file, contents, file, on_click="ignore", icon=":material/download:")
