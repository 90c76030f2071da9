"""A new network from a file of cases: a variable for each column that can be one, and no arcs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import PurePath

from engine import limits
from engine.cases.cases import LEFT_OUT, Cases, parse_cases
from engine.cases.cells import no_cases, read_cells
from engine.cases.proposals import Proposal, propose
from engine.cases.ranges import range_names
from engine.cases.sequences import CASE
from engine.cases.sheets import Row, read_rows
from engine.errors import LimitError, Problem, TsarError, suggestion
from engine.evidence.columns import SLICE
from engine.formats.text import decode
from engine.names import Matcher, fold, number
from engine.network import Network
from engine.policies import even
from engine.words import some

_OPENING, _ROWS_SEEN = 200_000, 80  # characters and rows, in which the header is looked for
_RARE = 2  # cases of a value


@dataclass(frozen=True, eq=False)
class Survey:
    columns: tuple[Proposal, ...]  # in the file's order, with those that are left out
    rows: int
    dynamic: bool  # the columns `case` and `t` put the rows in sequences
    name: str = ""  # of the file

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
            cause = " ".join(["No column can be a variable.", *islice(self.notes(), 5)])
            remedy = "Give a column per variable and a row per case."
            raise TsarError(Problem(cause, remedy, file=self.name or None))
        trees = {name: even(len(values)) for name, values in variables.items()}
        title = PurePath(self.name).name.partition(".")[0]
        return Network(variables, trees, trees if self.dynamic else None, name=title)

    def cases(self, data: bytes | str) -> Cases:
        """Those of the surveyed file, for `network()`."""
        cases = parse_cases(data, self.network(), self.name)
        return replace(cases, notes=tuple(note for note in cases.notes if note.kind != LEFT_OUT))

    def notes(self) -> Iterator[str]:
        for own in self.columns:
            if own.left_out:
                yield f"{own.name} is left out, since {own.left_out}."
        for own in (column for column in self.columns if not column.left_out):
            if own.cuts:
                yield f"{own.name} is cut into ranges: {', '.join(range_names(own.cuts))}."
            pairs = zip(own.words, own.word_counts, strict=True)
            rare = [word for word, count in pairs if count <= _RARE and count < self.rows / 100]
            if rare:
                yield f"{own.name} has values so rare that they may be slips: {some(rare)}."
        if self.dynamic:
            yield "The columns case and t put the rows in sequences, so the network is dynamic."


def survey_cases(data: bytes | str, name: str = "") -> Survey:
    try:
        return _survey(decode(data, limits.MAX_CASES_BYTES)[0], name)
    except TsarError as error:
        raise error.in_file(name) from None


def _survey(text: str, name: str) -> Survey:
    delimiter, header = _header(text)
    headings = [" ".join(cell.split()) for cell in header.cells]
    _check_headings(headings, header.line)
    dynamic = {CASE, SLICE} <= set(map(fold, headings))
    places = [i for i, own in enumerate(headings) if not (dynamic and fold(own) in (CASE, SLICE))]
    places = [place for place in places if headings[place]]
    if (cells_held := (text.count("\n") - 1) * len(places)) > 2 * limits.MAX_CASES_CELLS:
        cause = f"The file has {cells_held:,} cells, past the limit of {limits.MAX_CASES_CELLS:,}."
        raise LimitError(Problem(cause, "Use a random part of the rows, or fewer columns."))
    cells = read_cells(text, delimiter, header, places)
    if cells.empty:
        raise no_cases(header)
    columns = tuple(propose(headings[place], cells[place]) for place in places)
    return Survey(columns, len(cells), dynamic, name)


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
