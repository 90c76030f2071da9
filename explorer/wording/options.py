"""How the command and the app name the options that the engine's messages point to."""

from engine.errors import Message, worded
from engine.notes import Option

_FLAGS = {option: f"--{option.name.lower().replace('_', '-')}" for option in Option}
# Most sentences already use the words of the app's control, so only the far ones are pointed to.
_CONTROLS = {Option.BUDGET: "under Integrate evidence", Option.POLICY: "under Policies"}
_ON_CASES = Option.MISSING, Option.MERGE, Option.NO_MERGE, Option.WEIGHT, Option.TIME
_CONTROLS |= dict.fromkeys((*_ON_CASES, Option.SERIES), "under Change the cases")
_CONTROLS[Option.NO_SERIES] = "under Change the cases, set “The rows are” to “Separate cases”"


def for_command(message: Message) -> str:
    return worded(message, _FLAGS)


def for_app(message: Message) -> str:
    return worded(message, _CONTROLS)
