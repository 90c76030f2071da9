"""Microsoft's .dsc, as MSBNx, bnlearn and GeNIe write it. A row gives values by number."""

from engine.formats.dialects.table_rows import Entry, fill_rows
from engine.formats.draft import Reading
from engine.formats.scanner import C_COMMENTS, STRING, Scanner, lexicon, read_comments, unquote
from engine.formats.table_draft import TableDraft
from engine.names import number

_PUNCTUATION = "{}()[];,|:="
_LEXICON = lexicon(C_COMMENTS, rf'{STRING}|(?:[^\s{{}}()\[\];,|:=/"]++|/(?![/*]))++')
_READ = ("type", "name", "position")
_COMMENTS = ("description", "desc", "comment")


def read(text: str) -> Reading:
    scanner, draft = Scanner(text, _LEXICON, _PUNCTUATION), TableDraft()
    blocks = []
    while scanner.next:
        line = scanner.line
        scanner.accept("belief")
        if scanner.accept("network"):
            named = scanner.at_name() and scanner.next not in ("node", "properties")
            name = scanner.name() if named else ""
            draft.details["name"] = "" if name == "unknown" else name
            if scanner.next == "{":
                _remarks(draft, None, _fields(scanner))
        elif scanner.accept("properties"):
            if _fields(scanner):
                draft.pass_over("the declarations of properties")
        elif scanner.accept("node"):
            _node(draft, line, scanner.name("the node's name"), _fields(scanner))
        elif scanner.accept("probability"):
            names = _heading(scanner)
            blocks.append((line, names, _entries(scanner, draft, names[0])))
        elif not scanner.accept(";"):
            scanner.fail("'node' or 'probability'")
    for line, names, entries in blocks:
        if (head := draft.family(line, names[0], names[1:])) and entries is not None:
            fill_rows(draft, line, *head, [_named(draft, head[1], entry) for entry in entries])
    read_comments(draft, text, C_COMMENTS, STRING)
    return draft.finish()


def _words(scanner: Scanner) -> list[str]:
    """The rest of a statement, without its punctuation."""
    words = []
    while not scanner.accept(";"):
        if not scanner.next:
            scanner.fail("';'")
        is_word, token = scanner.at_name(), scanner.take()
        if is_word:
            words.append(token)
    return words


def _fields(scanner: Scanner) -> dict[str, list[str]]:
    scanner.expect("{")
    fields = {}
    while not scanner.accept("}"):
        name = scanner.name("a field or '}'").lower()
        fields[name] = [
            unquote(word) for word in _words(scanner) if word not in ("is", "choice", "of")
        ]
    return fields


def _node(draft: TableDraft, line: int, name: str, fields: dict[str, list[str]]) -> None:
    kind, *rest = fields.get("type") or ["typeless"]
    if kind.lower() != "discrete":
        remedy = "" if kind.lower() == "continuous" else "Give it a type such as `discrete [2]`."
        draft.refuse(line, name, kind.lower().strip() or "typeless", remedy)
        return
    size, *values = rest or ["no"]
    draft.declare_counted(line, name, size, values)
    draft.show(name, " ".join(fields.get("name", [])), fields.get("position", []))
    _remarks(draft, name, {key: words for key, words in fields.items() if key not in _READ})


def _remarks(draft: TableDraft, name: str | None, fields: dict[str, list[str]]) -> None:
    for key, words in fields.items():
        if key.removeprefix("ms_") in _COMMENTS:
            draft.comment(name, " ".join(words))
        else:
            draft.pass_over(f"the field {key[:40]}", name or "")


def _heading(scanner: Scanner) -> list[str]:
    scanner.expect("(")
    names = [scanner.name("a variable")]
    scanner.accept("|")
    return [*names, *map(unquote, _until_bracket(scanner))]


def _until_bracket(scanner: Scanner) -> list[str]:
    tokens = []
    while scanner.at_name():
        tokens.append(scanner.take())
        scanner.accept(",")
    scanner.expect(")")
    return tokens


def _entries(scanner: Scanner, draft: TableDraft, child: str) -> list[Entry] | None:
    """None means that the node was refused."""
    scanner.expect("{")
    entries, is_table = [], True
    while not scanner.accept("}"):
        line, kind, values = scanner.line, "default", []
        if scanner.next.lower() in ("function", "type"):
            function = " ".join(_words(scanner)[1:])
            remedy = "Open the file in GeNIe, and save it as .xdsl."
            draft.refuse(line, child, f"causally independent ({function})", remedy)
            is_table = False
            continue
        if scanner.accept("("):
            kind, values = "row", _until_bracket(scanner)
        scanner.accept("default")
        if scanner.next in (":", "="):
            scanner.take()
        entries.append(Entry(line, kind, values, scanner.numbers()))
        if not scanner.accept(";"):
            scanner.fail("a number or ';'")
    return entries if is_table else None


def _named(draft: TableDraft, parents: tuple[str, ...], entry: Entry) -> Entry:
    values = []
    for parent, token in zip(parents, entry.values, strict=False):
        declared, index = draft.variables[parent], number(token)
        if index is None:
            values.append(unquote(token))
        elif index.is_integer() and 0 <= index < len(declared):
            values.append(declared[int(index)])
        else:
            values.append(f"number {token}")
    return entry._replace(values=[*values, *entry.values[len(parents) :]])
