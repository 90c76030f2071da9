"""The settings of a run, which travel together."""

from dataclasses import dataclass

from engine.arguments import instance, switch, whole_number
from engine.errors import Problem, TsarError, suggestion

SKIP_MODES = ("none", "structure", "schedule", "lazy")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Building one checks it, and turns NumPy's numbers into Python's."""

    trials: int = 1000
    seed: int = 0
    skip: str = "schedule"
    integrate: bool = True
    budget: int | None = None
    resample: bool = False
    auto: bool = False  # the run chooses those of the four above that are left at their defaults
    auto_skip: bool = True  # without it, `auto` leaves `skip` alone even at its default
    trajectories: bool = False
    per_trial: bool = True  # without it, a run holds summaries and no row for each trial
    walk: bool | None = None  # which sampler draws; by default whichever should be quicker
    rewards_from: int | None = None  # the first slice whose rewards are added up, if any are

    def __post_init__(self) -> None:
        self.__dict__.update(
            trials=whole_number(self.trials, "number of trials"),
            seed=whole_number(self.seed, "seed"),
            skip=instance(self.skip, str, "skip mode"),
            integrate=switch(self.integrate, "integrate option"),
            budget=None if self.budget is None else whole_number(self.budget, "budget"),
            resample=switch(self.resample, "resample option"),
            auto=switch(self.auto, "auto option"),
            trajectories=switch(self.trajectories, "trajectories option"),
        )
        if self.trials < 1:
            raise TsarError(Problem(f"{self.trials} trials are too few.", "Ask for at least 1."))
        if self.skip not in SKIP_MODES:
            cause = f"Unknown skip mode {self.skip}."
            raise TsarError(Problem(cause, suggestion(self.skip, SKIP_MODES)))
