"""Each move in words: what it is, and why it helps."""

from engine.solving.diagram import Diagram
from engine.solving.move_preconditions import Choice, Kind
from engine.words import some


def title(diagram: Diagram, choice: Choice) -> str:
    """What to do, in a few words. The move must be allowed."""
    name = choice.variables[0]
    match choice.kind:
        case Kind.OBSERVE:
            return f"{'Set' if diagram.is_set(name) else 'Observe'} {diagram.finding(name)}"
        case Kind.REVERSE:
            return f"Reverse {' → '.join(choice.variables)}"
        case Kind.EXPECT:
            return f"Take the expectation over {name}"
        case Kind.MAXIMISE:
            return f"Maximise over {name}"
    return f"Remove {name}"


def reason(diagram: Diagram, choice: Choice) -> str:
    """Why the move is right, in a sentence or two. It must be allowed."""
    name = choice.variables[0]
    children = [child for child in diagram.children[name] if child in diagram.trees]
    readers = some(children) if children else ""
    match choice.kind:
        case Kind.OBSERVE if diagram.is_set(name):
            kept = f" Only that branch is kept in {readers}." if readers else ""
            return (
                f"The decision {diagram.finding(name)} is already made. It is set, not observed: "
                f"it was chosen, so it is no evidence about what came before it.{kept}"
            )
        case Kind.OBSERVE if readers:
            return (
                f"Since {diagram.finding(name)}, only that branch is kept in {readers}. "
                f"That cuts the arcs out of {name}."
            )
        case Kind.OBSERVE:
            return f"No other tree splits on {name}, so for now we only note the value that it has."
        case Kind.REVERSE:
            return _for_reversing(diagram, *choice.variables)
        case Kind.EXPECT:
            return (
                f"{name} is not known at any remaining decision, and only rewards depend on it. So "
                f"its values are averaged out of {readers}, each weighted by its probability."
            )
        case Kind.MAXIMISE:
            return (
                f"Whatever is unknown when we decide {name} has been averaged out of {readers}. So "
                f"in each case we take the action that earns most. That is the policy of {name}."
            )
    return _for_removing(diagram, name)


def _for_reversing(diagram: Diagram, parent: str, child: str) -> str:
    if child in diagram.evidence:
        return (
            f"The observation {diagram.finding(child)} says something about {parent}. Reversing "
            f"the arc is Bayes' rule: it gives {parent} a tree that takes this into account."
        )
    deciders = [d for d, known in diagram.knows.items() if child in known and parent not in known]
    if deciders:
        return (
            f"When {deciders[0]} is decided, {child} is known but {parent} is not. So we need the "
            f"probability of {parent} given {child}, and the arc gives it the other way round. "
            "Reversing it is Bayes' rule."
        )
    if parent == diagram.query or any(parent in known for known in diagram.knows.values()):
        return f"Bayes' rule gives {child} a tree without {parent}, and {parent} one given {child}."
    needless = "is neither observed nor asked about" if diagram.query else "is known to no decision"
    return (
        f"{parent} {needless}, so it must go, but {child} depends on it. "
        f"Reversing the arc gives {child} a tree without {parent}, by averaging over its values."
    )


def _for_removing(diagram: Diagram, name: str) -> str:
    if name in diagram.knows:
        return f"Nothing that is left depends on {name}, so every action is as good as any other."
    if name not in diagram.observed:
        return f"{name} is barren: it is not observed or asked about, and nothing depends on it."
    if diagram.parents[name]:
        return f"No chain of arcs joins {name} to what is asked, so seeing it changes nothing."
    return f"All that {diagram.finding(name)} has to say is in the other trees by now."
