"""What a comparison or a race of the sampling methods showed, in plain text."""

from engine import words
from engine.simulation.savings.comparison import Comparison
from engine.simulation.savings.error_race import ErrorRace
from engine.simulation.savings.speedups import MethodResult
from engine.simulation.savings.verdict import schedule_time, times

_CLEAR = 1.1  # a smaller ratio of times is a tie
_ONE_RACE = "One race is partly luck."


def duration(seconds: float) -> str:
    if seconds < 0.995:
        return f"{words.figure(1000 * seconds, 2)} ms" if seconds >= 0.001 else "under 1 ms"
    return f"{words.figure(seconds, 2)} s"


def two_ideas(found: Comparison) -> list[tuple[str, str]]:
    """A heading and a sentence for each of the paper's ideas, each against the run without it."""
    plain = found.methods[found.baseline]
    integrated = found.methods.get("integration+resampling", found.methods["integration"])
    heading, text = _integration(integrated, plain)
    alone = found.methods["integration"]
    if (integrated.speedup or 0) > 1 > (alone.speedup or 0):
        text += f" Without resampling, it loses to {plain.title}."
    return [(heading, text), _schedule(found)]


def row_title(found: Comparison, name: str) -> str:
    """Beside the method that has both, those with only one of the two say so."""
    title = found.methods[name].title
    if "integration+resampling" not in found.methods:
        return title
    alone = {"integration": " alone, with no resampling", "resampling": " (resampling alone)"}
    return title + alone.get(name, "")


def _integration(method: MethodResult, plain: MethodResult) -> tuple[str, str]:
    name = "Evidence integration"
    if method.speedup is None or method.low is None or method.high is None:
        lost = (
            f"Every trial died in {method.failed} of {method.runs} runs with it, and in "
            f"{plain.failed} without."
        )
        return f"{name} {'helps' if method.failed < plain.failed else 'does not help'} here", lost
    outcome = (
        "helps" if method.low > 1 else "costs time" if method.high < 1 else "may or may not help"
    )
    gain = f"{times(method.speedup)} times sooner"
    if method.speedup < 1:
        gain = f"in {times(1 / method.speedup)} times the time"
    return f"{name} {outcome} here", f"Added to {plain.title}, it reaches the same error {gain}."


def _schedule(found: Comparison) -> tuple[str, str]:
    ratio, share = schedule_time(found.methods), found.draws.skipped_share
    outcome, effect = "saves no time", "takes about as long"
    if ratio * _CLEAR < 1:
        outcome, effect = "helps", f"takes {1 - ratio:.0%} less time"
    elif ratio > _CLEAR:
        outcome, effect = "costs time", f"takes {ratio - 1:.0%} longer"
    skipped = f"{share:.0%}" if share >= 0.005 else "under 1%" if share else "none"
    return (
        f"The schedule {outcome} here",
        f"It skips {skipped} of the relevant draws, and a run {effect} with it.",
    )


def speedup(method: MethodResult, is_baseline: bool) -> tuple[str, str]:
    """The figure, and its range."""
    if is_baseline:
        return "1", "the baseline"
    if method.speedup is None or method.low is None or method.high is None:
        return "–", ""
    return times(method.speedup), f"{times(method.low)} to {times(method.high)}"


def repayment(method: MethodResult) -> str:
    if method.repaid_after is None:
        return ""
    if not method.repaid_after:
        return "repaid at once"
    return f"repaid by {words.count(int(float(f'{method.repaid_after:.2g}')), 'trial')}"


def trouble(method: MethodResult) -> str:
    if method.failed:
        return f"every trial died in {method.failed} of {method.runs} runs"
    if method.collapsed:
        return f"the weights collapsed in {method.collapsed} of {method.runs} runs"
    return ""


def race_verdict(race: ErrorRace) -> str:
    target = f"an error of {words.figure(race.target, 2)}"
    if (winner := race.winner) is None:
        return f"Neither method reached {target} in the time allowed."
    (other,) = (lane for lane in race.lanes if lane is not winner)
    name, took = winner.title.capitalize(), duration(winner.seconds)
    if not other.arrived:
        return (
            f"{name} reached {target} in {took}. {other.title.capitalize()} had "
            f"not after {duration(other.seconds)}, and gave up. So the winner is over "
            f"{times(other.seconds / winner.seconds)} times sooner; any larger figure is "
            f"extrapolated. {_ONE_RACE}"
        )
    if other.seconds < _CLEAR * winner.seconds:
        return f"It is a tie: both methods reached {target} in about {took}. {_ONE_RACE}"
    return (
        f"{name} reached {target} in {took}, {times(other.seconds / winner.seconds)} times sooner "
        f"than {other.title}. {_ONE_RACE}"
    )
