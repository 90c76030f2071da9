"""Pruning and fitting, on cases that may be a path or a DataFrame."""

from collections.abc import Iterable
from dataclasses import replace

from engine.arguments import Progress, instance, progress_function, switch, whole_number
from engine.cases.choices import choices_from
from engine.cases.sources import Source, as_csv, read_cases
from engine.cases.survey import survey_cases
from engine.errors import Problem, TsarError
from engine.formats import NetworkOrPath, open_network
from engine.inspection.structure_learning import network_from_cases
from engine.learning.fit_result import Fitting
from engine.learning.fitting import fit_leaves
from engine.learning.pruning import Curve, Pruning, check_loss


def prune(
    network: NetworkOrPath,
    loss: float,
    *,
    only: Iterable[str] | None = None,
    slices: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Pruning:
    """Makes the trees as small as it can while giving up at most `loss` nats of accuracy.

    The loss is the Kullback-Leibler divergence from the old joint distribution to the new. In a
    dynamic network it is per slice, over `slices`: by default the horizon, or 100. `only` names the
    variables to prune. Where exact inference does not fit, the loss is estimated from cases that
    are drawn with `seed`. `progress` is given the share done, and may raise to stop.

    The result has the new `network`, `leaves_before`, `leaves`, the `loss` with its
    `standard_error` (None if it is exact), `unused_arcs`, a DataFrame of the changed `trees`, and
    `notes`. What was possible stays possible.

    >>> from engine import Leaf, Network, prune, split
    >>> late = split("Rain", [Leaf((0.21, 0.79)), Leaf((0.2, 0.8))])
    >>> network = Network(
    ...     {"Rain": ("yes", "no"), "Late": ("yes", "no")}, {"Rain": Leaf((0.5, 0.5)), "Late": late}
    ... )
    >>> pruned = prune(network, 0.001)
    >>> pruned.leaves_before, pruned.leaves, pruned.unused_arcs
    (3, 2, [('Rain', 'Late')])
    """
    network = open_network(network)
    check_loss(loss)
    seed, progress = whole_number(seed, "seed"), progress_function(progress)
    return Curve(network, only, slices=slices, seed=seed, progress=progress).within(loss)


def fit(
    network: NetworkOrPath | None,
    cases: Source,
    *,
    grow: bool = False,
    only: Iterable[str] | None = None,
    smoothing: float = 1,
    cuts: dict[str, str | Iterable[float]] | None = None,
    weight: str | None = None,
    missing: str | Iterable[str] | None = None,
    merge: bool | None = None,
    series: bool | None = None,
    time: str | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Fitting:
    """Fits the network's leaves to the cases, by EM where cells or whole variables are missing.

    `cases` is a DataFrame or the path of a CSV file, with a column per variable. `grow` grows each
    tree afresh over its declared parents, and `only` names the variables to fit. `smoothing` is the
    count that each value of each leaf starts with, and `seed` picks where EM starts. `progress` is
    given the share done, and may raise to stop.

    With None for the network, the columns become the variables, and the cases give the arcs and the
    trees. `cuts` may then say where to cut a column of numbers into ranges.

    `weight` names a column that says how many cases each row stands for. The notes say what else
    was assumed, and these decide it: `missing` lists the words for a missing cell, as in
    ["NA", "Age=-1"]; `merge` says whether spellings such as Yes and yes are one value; `series`
    says whether the table is a time series; and `time` names its column of times.

    The result has the new `network`, its `leaves`, the `log_likelihood` of the cases, `notes`, and
    two DataFrames: the `counts` of cases at each leaf, and the leaves that are `unreached`.

    >>> import pandas as pd
    >>> from engine import Leaf, Network, fit
    >>> network = Network({"Late": ("yes", "no")}, {"Late": Leaf((0.5, 0.5))})
    >>> fit(network, pd.DataFrame({"Late": ["no", "no", "no"]})).network.cpts["Late"]
    Leaf((0.2, 0.8))
    """
    grow, seed = switch(grow, "grow option"), whole_number(seed, "seed")
    progress = progress_function(progress)
    choices = choices_from(missing, merge, weight, series, time)
    cuts = {} if cuts is None else instance(cuts, dict, "cuts")
    if network is not None:
        if cuts:
            cause = "Cuts are only for a new network, since this one's values name their ranges."
            raise TsarError(Problem(cause, "Leave out the cuts, or the network."))
        network = open_network(network)
        records = read_cases(cases, network, choices)
        return fit_leaves(
            network, records, only, grow=grow, smoothing=smoothing, seed=seed, progress=progress
        )
    data, name = as_csv(cases)
    survey = survey_cases(data, name, choices).with_cuts(cuts)
    if only is not None:
        survey = survey.using(survey.using(c.name for c in survey.columns).network().require(only))
    fitting = network_from_cases(
        survey.network(), survey.cases(data), smoothing=smoothing, seed=seed, progress=progress
    )
    return replace(fitting, notes=(*survey.notes(), *fitting.notes))
