"""SPUDD and Symbolic Perseus: a decision problem as a dynamic network, under one action or all.

There a prime means the NEXT slice, so their X' is our X and their X is our X'. With all actions,
the action of a slice is chosen in its state, is paid for there, and moves the next slice.
"""

from collections.abc import Iterator, Mapping

from engine import limits
from engine.errors import Problem, TsarError, suggestion
from engine.formats.dialects.spudd import actions as spudd_actions
from engine.formats.dialects.spudd.expressions import Algebra
from engine.formats.dialects.spudd.initial_belief import initial_trees
from engine.formats.dialects.spudd.syntax import Definition, Model, parse
from engine.formats.draft import Draft, Reading
from engine.formats.native.policy import assume_random
from engine.names import PRIME
from engine.notes import Note, Option
from engine.trees import Tree, renamed, tested

DECISION = "Action"
_ALL_ACTIONS = 4  # times the leaves that one action may take to evaluate


def read(text: str, action: str | None = None, all_actions: bool = False) -> Reading:
    model, draft = parse(text), Draft()
    for declaration in (*model.variables, *model.observations):
        draft.declare(*declaration)
        if not declaration.values:
            cause = f"{declaration.name} has no values."
            raise TsarError(Problem(cause, "Declare at least one.", line=declaration.line))
    if not model.actions:
        remedy = "Add one, with a tree per variable."
        raise TsarError(Problem("The file defines no action.", remedy))
    draft.details["sensors"] = tuple(sensor.name for sensor in model.observations)
    draft.details["observed_from"] = 1 if model.observations else 0
    algebra = Algebra(model, draft, limits.MAX_FILE_LEAVES * (_ALL_ACTIONS if all_actions else 1))
    if all_actions and action is not None:
        cause = "An action and a policy were both given."
        remedy = Note(
            "Leave out the action", Option.ACTION, f": the policy {action} always takes it."
        )
        raise TsarError(Problem(cause, remedy))
    if all_actions:
        _read_all(model, algebra)
    else:
        action = _choose(model, action, draft)
        _read_one(model, action, algebra)
    return draft.finish(actions=tuple(model.actions), action=action)


def _read_one(model: Model, action: str, algebra: Algebra) -> None:
    draft = algebra.draft
    draft.cpts = _in_our_names(_step(model, action, algebra), algebra)
    steady_sensors = {
        name
        for name in draft.details["sensors"]
        if set(tested(draft.cpts[name])) <= draft.variables.keys()
    }
    _read_start(model, algebra, exempt=steady_sensors)
    if model.planning_parts:
        cause = f"Left out, as no part of a network: {', '.join(model.planning_parts)}."
        whole = ", the file opens with all its actions and its rewards."
        _note(draft, cause, Note("With a policy", Option.POLICY, whole))


def _read_all(model: Model, algebra: Algebra) -> None:
    draft, sensors = algebra.draft, algebra.draft.details["sensors"]
    decision = _unused(DECISION, draft)
    steps = [_step(model, action, algebra) for action in model.actions]
    rewards = spudd_actions.rewards(model, algebra, steps, decision)
    steps = [_in_our_names(step, algebra) for step in steps]
    for name in draft.variables:
        draft.cpts[name] = spudd_actions.by_action(decision + PRIME, [step[name] for step in steps])
    initial = _read_start(model, algebra, exempt=set(sensors))
    # No action comes before slice 0, so its sensors must tell a policy nothing.
    initial |= {name: draft.stand_in(name) for name in sensors}
    draft.declare(next(iter(model.actions.values())).line, decision, list(model.actions))
    draft.details["decisions"] = (decision,)
    names = [f"Reward {count}" for count in range(1, len(rewards) + 1)]
    names = [_unused(name, draft) for name in (["Reward"] if len(rewards) == 1 else names)]
    draft.details["rewards"] = dict(zip(names, rewards, strict=True))
    draft.lines |= {("rewards", name): model.reward.line for name in names if model.reward}
    _read_settings(model, draft)
    assume_random(draft)


def _read_settings(model: Model, draft: Draft) -> None:
    if "tolerance" in model.settings:
        draft.pass_over("the tolerance of SPUDD's own solver")
    for key in ("discount", "horizon"):
        if setting := model.settings.get(key):
            draft.lines[key, ""] = setting.line
            if len(setting.numbers) != 1:
                draft.error(setting.line, f"The {key} is not one number.", "Correct it.")
            else:
                [value] = setting.numbers
                draft.details[key] = int(value) if value.is_integer() else value


def _unused(name: str, draft: Draft) -> str:
    while draft.lookup(name) is not None:
        name += "_"
    return name


def _note(draft: Draft, cause: str, remedy: str = "") -> None:
    if (note := Problem(cause, remedy)) not in draft.notes:
        draft.notes.append(note)


def _choose(model: Model, action: str | None, draft: Draft) -> str:
    if action is None:
        action = next(iter(model.actions))
        if len(model.actions) > 1:
            cause = f"This is the action {action}, the first of {len(model.actions)}."
            _note(draft, cause, Note("You can choose another", Option.ACTION, "."))
    elif action not in model.actions:
        raise TsarError(Problem(f"Unknown action {action}.", suggestion(action, model.actions)))
    return action


def _step(model: Model, name: str, algebra: Algebra) -> dict[str, Tree]:
    """Every variable's tree under one action, in the file's own names."""
    draft, action = algebra.draft, model.actions[name]
    step: dict[str, Tree] = {}
    for variable, tree in _trees(action.transitions, algebra, step):
        step[variable] = algebra.checked(tree)
    for variable, tree in _trees(action.observations, algebra, step):
        step[variable] = algebra.checked(tree)
        # SPUDD's own observation trees use no primes at all, and mean the state after the action.
        if tested(tree) and not algebra.used_primes:
            cause = f"The tree of {variable} has no primes, so it is taken to read its own slice."
            _note(draft, cause)
            step[variable] = renamed(step[variable], {v: v + PRIME for v in tested(tree)})
    for variable in [v for v in draft.variables if v not in step]:
        draft.error(action.line, f"The action {name} has no tree for {variable}.", "Add one.")
        step[variable] = draft.stand_in(variable)
    return step


def _in_our_names(step: Mapping[str, Tree], algebra: Algebra) -> dict[str, Tree]:
    variables = algebra.draft.variables
    ours = {v: v + PRIME for v in variables} | {v + PRIME: v for v in variables}
    return {variable: renamed(tree, ours) for variable, tree in step.items()}


def _trees(
    definitions: list[Definition], algebra: Algebra, taken: Mapping[str, Tree]
) -> Iterator[tuple[str, Tree]]:
    for line, text, body in definitions:
        variable = algebra.draft.variable(line, text.removesuffix(PRIME), "has a tree")
        if variable in taken:
            algebra.draft.error(line, f"{variable} has two trees.", "Remove one.")
        elif variable is not None:
            algebra.draft.lines["cpts", variable] = line
            yield variable, algebra.distribution(body, variable)


def _read_start(model: Model, algebra: Algebra, exempt: set[str]) -> dict[str, Tree]:
    """Slice 0. A variable with no initial belief is uniform there, unless it is `exempt`."""
    draft = algebra.draft
    initial = draft.initial = {}
    for variable, tree in _trees(model.beliefs, algebra, initial):
        initial[variable] = algebra.checked(tree)
    if model.start:
        initial |= initial_trees(model.start, algebra)
    blind = [name for name in draft.variables if name not in initial and name not in exempt]
    initial |= {name: draft.stand_in(name) for name in blind}
    if blind:
        names = "any variable" if len(blind) == len(initial) else ", ".join(blind)
        _note(draft, f"There is no initial belief for {names}, so slice 0 is assumed uniform.")
    if model.unnormalised:
        _note(draft, "The file is marked unnormalised, so every leaf was scaled to sum to 1.")
    return initial
