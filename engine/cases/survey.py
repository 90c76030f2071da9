"""A new network from a file of cases: a variable for each column that can be one, and no arcs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import PurePath

from engine import limits
from engine.cases import weights
from engine.cases.cases import LEFT_OUT, Cases, parse_cases
from engine.cases.cells import all_blank, no_cases, read_cells, without_rows
from engine.cases.choices import GUESSED, Choices, column_named
from engine.cases.layout import find_layout
from engine.cases.numbers import without_thousands_points
from engine.cases.proposals import CONSTANT, EMPTY, Proposal, propose
from engine.cases.sheets import Row, read_rows, tidied
from engine.cases.spellings import notes_on
from engine.cases.summary_rows import without_summary_rows
from engine.cases.units_row import without_units_row
from engine.errors import LimitError, Problem, TsarError, suggestion
from engine.evidence.ranges import range_names
from engine.formats.text import decode
from engine.names import Matcher, number
from engine.network import Network
from engine.policies import even
from engine.words import some

_OPENING, _ROWS_SEEN = 200_000, 80  # characters and rows, in which the header is looked for
_RARE = 2  # cases of a value
_EMPTIED = EMPTY, CONSTANT  # what missing words and merging may have made of a column


@dataclass(frozen=True, eq=False)
class Survey:
    columns: tuple[Proposal, ...]  # in the file's order, with those that are left out
    rows: int
    dynamic: bool  # the table is a time series
    name: str = ""  # of the file
    choices: Choices = GUESSED  # with which the network reads the same cases from the file
    on_rows: tuple[Problem, ...] = ()  # how the rows were read
    width: int = 0  # the file's named columns, with those of the time, sequence and weight
    is_wide: bool = False  # a variable has a column per slice

    def with_cuts(self, cuts: Mapping[str, str | Iterable[float]]) -> "Survey":
        """With other ranges for some columns, which are then used even if they were left out."""
        columns, names = list(self.columns), Matcher(column.name for column in self.columns)
        for name, own in cuts.items():
            if (place := names.find(name)) is None:
                raise TsarError(
                    Problem(f"No column is named {name}.", suggestion(name, names.names))
                )
            columns[place] = replace(columns[place].with_cuts(own), left_out="")
        return replace(self, columns=tuple(columns))

    def using(self, names: Iterable[str]) -> "Survey":
        """With just these columns as variables, among those that have values."""
        wanted = set(names)
        reasons = (
            "" if own.name in wanted and own.values else own.left_out or "it was not chosen"
            for own in self.columns
        )
        pairs = zip(self.columns, reasons, strict=True)
        return replace(self, columns=tuple(replace(own, left_out=why) for own, why in pairs))

    def network(self) -> Network:
        """Each variable has one even leaf."""
        variables = {own.name: own.values for own in self.columns if not own.left_out}
        if not variables:
            cause = " ".join(["No column can be a variable.", *islice(self.notes(), 8)])
            remedy = "Give a column per variable and a row per case."
            raise TsarError(Problem(cause, remedy, file=self.name or None))
        trees = {name: even(len(values)) for name, values in variables.items()}
        title = PurePath(self.name).name.partition(".")[0]
        return Network(variables, trees, trees if self.dynamic else None, name=title)

    def cases(self, data: bytes | str) -> Cases:
        """Those of the surveyed file, for `network()`."""
        cases = parse_cases(data, self.network(), self.name, self.choices)
        said = {LEFT_OUT, "missing-cells", "spellings", *(note.kind for note in self.on_rows)}
        return replace(cases, notes=tuple(note for note in cases.notes if note.kind not in said))

    def assumptions(self) -> list[Problem]:
        """How the rows and the cells were read, wherever they could have been read otherwise."""
        used = {own.name: own.assumed for own in self.columns if own.left_out in ("", *_EMPTIED)}
        return [*self.on_rows, *notes_on(used)]

    def notes(self) -> Iterator[str]:
        yield from (note.as_note() for note in self.assumptions())
        for own in self.columns:
            if own.left_out:
                yield f"{own.name} is left out, since {own.left_out}."
        for own in (column for column in self.columns if not column.left_out):
            if own.cuts:
                yield f"{own.name} is cut into ranges: {', '.join(range_names(own.cuts))}."
            pairs = zip(own.words, own.word_counts, strict=True)
            few = sum(own.counts) / (1 if own.cuts else 40)
            rare = [word for word, count in pairs if count <= _RARE and count < few]
            if rare and self.choices.weight is None:
                yield f"{own.name} has values so rare that they may be slips: {some(rare)}."


def survey_cases(data: bytes | str, name: str = "", choices: Choices = GUESSED) -> Survey:
    try:
        return _survey(decode(data, limits.MAX_CASES_BYTES)[0], name, choices)
    except TsarError as error:
        raise error.in_file(name) from None


def headings_of(data: bytes | str) -> list[str]:
    """The names of a table's columns, or none if it is no table."""
    try:
        header = _header(decode(data, limits.MAX_CASES_BYTES)[0])[1]
    except TsarError:
        return []
    return [heading for heading in map(tidied, header.cells) if heading]


def _survey(text: str, name: str, choices: Choices) -> Survey:
    delimiter, header = _header(text)
    headings = list(map(tidied, header.cells))
    _check_headings(headings, header.line)
    spare = {place: heading for place, heading in enumerate(headings) if heading}
    if (cells_held := (text.count("\n") - 1) * len(spare)) > 2 * limits.MAX_CASES_CELLS:
        cause = f"The file has {cells_held:,} cells, past the limit of {limits.MAX_CASES_CELLS:,}."
        raise LimitError(Problem(cause, "Use a random part of the rows, or fewer columns."))
    notes: list[Problem] = []
    text = without_thousands_points(text, delimiter, notes)
    cells = without_summary_rows(read_cells(text, delimiter, header), {}, notes)
    cells = without_units_row(cells, {}, notes)
    cells = without_rows(cells, all_blank(cells, range(len(headings))), header)
    if choices.weight is None:
        notes += weights.hints({heading: cells[place] for place, heading in spare.items()})
    else:
        weight = column_named(choices.weight, headings)
        counts = weights.read_weights(cells[weight], spare.pop(weight, ""))
        notes.append(weights.note_on(headings[weight], counts, "row"))
    order, wide, on_layout = find_layout(cells, headings, spare, choices)
    if wide:
        columns = {stem: wide.stacked(cells, stem) for stem in wide.places}
    else:
        columns = {own: cells[place] for place, own in spare.items() if place not in (order or ())}
    if order and order.time is not None:
        choices = choices._replace(time=headings[order.time])
    missing = choices.missing_words(list(dict.fromkeys([*columns, *headings])))
    proposals = []
    for heading, own in columns.items():
        if wide and heading in wide.traits:
            own = own.iloc[:: wide.slices]  # so that an identifier is still seen to be one
        is_tallied = choices.weight is not None and not wide
        proposals.append(propose(heading, own, missing.get(heading), choices.merge, is_tallied))
    dynamic = bool(order or wide)
    on_rows, width = (*notes, *on_layout), sum(map(bool, headings))
    return Survey(tuple(proposals), len(cells), dynamic, name, choices, on_rows, width, bool(wide))


def _header(text: str) -> tuple[str, Row]:
    """The delimiter gives the most rows one width, and the header is the first full row of it."""
    opening, options = text[:_OPENING], []
    for delimiter in "\t;,|":
        rows = islice(read_rows(opening, delimiter), _ROWS_SEEN)
        filled = [row for row in rows if not row.blank and not row.cell(0).startswith("# ")]
        if filled:
            [(width, count)] = Counter(len(row.cells) for row in filled).most_common(1)
            wide = [row for row in filled if len(row.cells) >= width]
            named = [row for row in wide if 2 * sum(bool(c.strip()) for c in row.cells) > width]
            options.append(((width > 1, count, width), delimiter, (named or wide)[0]))
    if not options:
        raise no_cases(Row(1, []))
    _, delimiter, header = max(options, key=lambda option: option[0])
    return (delimiter if len(header.cells) > 1 else ","), header


def _check_headings(headings: list[str], line: int) -> None:
    named = [heading for heading in headings if heading]
    numbers = [heading for heading in named if number(heading) is not None]
    if 2 * len(numbers) > len(named) and numbers != list(map(str, range(len(numbers)))):
        cause = "The first row holds numbers, and not the names of the columns."
        raise TsarError(Problem(cause, "Add a row of names above it.", line=line))
    for heading, count in Counter(named).items():
        if count > 1:
            cause = f"The column {heading[:60]} stands twice."
            raise TsarError(Problem(cause, "Give each column a name of its own.", line=line))
