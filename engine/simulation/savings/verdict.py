"""Which method to use, and the sentence that says so. A loss is said as plainly as a win."""

from collections.abc import Mapping

from engine import words
from engine.simulation.savings.methods import EXACT
from engine.simulation.savings.speedups import NO_ERROR, MethodResult

_CLEARLY_QUICKER = 0.9  # the schedule changes no estimate, so only such a time earns its planning
_ABOUT_AS_LONG = 2  # times a run's time. Exact inference is then the better buy
_FAILING = 0.05  # of the runs. Methods that differ by less count as failing equally often


def best_method(methods: Mapping[str, MethodResult]) -> str:
    """Of those that fail least, and that do not collapse if any do not, the soonest to an error."""
    living = {n: m for n, m in methods.items() if n != EXACT and m.error is not None}
    fewest = min(m.failed for m in living.values())
    sound = {n: m for n, m in living.items() if m.failed <= fewest + _FAILING * m.runs}
    sound = {n: m for n, m in sound.items() if not m.flattered} or sound
    if len(sound) > 1 and schedule_time(methods) > _CLEARLY_QUICKER:
        sound.pop("schedule", None)
    return min(sound, key=lambda n: max((sound[n].error or 0) ** 2, NO_ERROR) * sound[n].seconds)


def schedule_time(methods: Mapping[str, MethodResult]) -> float:
    """The time of a run with the schedule, over that of the same run without it."""
    return methods["schedule"].seconds / _integrated(methods).seconds


def verdict(methods: Mapping[str, MethodResult], best: str, baseline: str, sets: int) -> str:
    chosen, plain = methods[best], methods[baseline]
    if all(each.error is not None and each.error**2 <= NO_ERROR for each in (chosen, plain)):
        return (
            f"Use {chosen.title}: the answer is certain given these observations, so sampling has "
            "no error to save, and another variable of interest would tell more."
        )
    if best in ("weighting", "resampling"):
        rival = _integrated(methods)
        claim = f"{rival.title} {_against(rival, None, sets)}"
        if best != baseline:
            claim = f"it {_against(chosen, plain, sets)}, and evidence integration adds nothing"
    else:
        claim = f"it {_against(chosen, plain, sets)}"
    clauses = [f"Use {chosen.title}: {claim}", _of_the_schedule(schedule_time(methods), best)]
    if chosen.failed:
        clauses.append(f"but every trial died in {chosen.failed} of its {chosen.runs} runs")
    elif chosen.flattered:
        clauses.append("but its weights collapse, so use more trials")
    if EXACT in methods and methods[EXACT].seconds <= chosen.seconds:
        clauses.append(f"exact inference is quicker than even {chosen.trials:,} trials")
    elif exact_is_as_quick(methods, chosen):
        clauses.append(
            f"but exact inference, with no error, takes about as long as {chosen.trials:,} trials"
        )
    return "; ".join(clauses) + "."


def exact_is_as_quick(methods: Mapping[str, MethodResult], chosen: MethodResult) -> bool:
    """Whether it takes about as long as one run of the chosen method, or less."""
    return EXACT in methods and methods[EXACT].seconds <= _ABOUT_AS_LONG * chosen.seconds


def times(ratio: float) -> str:
    """To two figures, as in 0.016, 2.5 or 1,300."""
    rounded = float(f"{ratio:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:.10f}".rstrip("0").rstrip(".")


def _integrated(methods: Mapping[str, MethodResult]) -> MethodResult:
    """The method that the schedule is added to."""
    return methods.get("integration+resampling", methods["integration"])


def _against(method: MethodResult, plain: MethodResult | None, sets: int) -> str:
    """With no `plain`, the sentence has named the baseline already."""
    if method.speedup is None or method.low is None or method.high is None:
        if plain is None or method.failed > plain.failed:
            return f"lost every trial in {method.failed} of {method.runs} runs"
        return f"lives where {plain.title} lost every trial, in {plain.failed} of {plain.runs} runs"
    over = f" over {words.count(sets, 'set')} of observations" if sets > 1 else ""
    unsure = ""
    if method.low < 1 < method.high:
        unsure = ", so it can go either way"
    if plain and plain.failed > method.failed:
        unsure += f"; that lost every trial in {plain.failed} of {plain.runs} runs"
    if times(max(method.speedup, 1 / method.speedup)) == "1":
        return f"reaches the same error no sooner{f' than {plain.title}' if plain else ''}"
    if method.speedup > 1:
        than = f" than {plain.title}" if plain else ""
        span = f"{times(method.low)} to {times(method.high)}{over}{unsure}"
        return f"reaches the same error {times(method.speedup)} times sooner{than} ({span})"
    span = f"{times(1 / method.high)} to {times(1 / method.low)}{over}{unsure}"
    long = f"{times(1 / method.speedup)} times as long{f' as {plain.title}' if plain else ''}"
    return f"takes {long} to reach the same error ({span})"


def _of_the_schedule(ratio: float, best: str) -> str:
    if ratio <= _CLEARLY_QUICKER:
        whose = "a run's" if best == "schedule" else "an integrated run's"
        return f"the schedule's part is to cut {whose} time by {1 - ratio:.0%}"
    if ratio < 1 / _CLEARLY_QUICKER:
        return "the schedule saves no time"
    return f"the schedule makes a run {ratio - 1:.0%} slower"
