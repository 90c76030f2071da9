"""The UAI competitions' format. The last variable of a scope is the child, and changes fastest.

pyAgrum (seen in 3.3) writes the parents' values in the opposite order. Its files are known by the
name that it puts after each scope. pgmpy turns the whole table round, which shows in the sums.
"""

import re

from engine.errors import Problem, TsarError
from engine.formats.draft import Reading
from engine.formats.scanner import Scanner, lexicon, read_comments
from engine.formats.table_draft import Head, TableDraft, is_sound
from engine.formats.text import check_items
from engine.names import number
from engine.tables import Table

_COMMENT = r"#[^\n]*+"
_LEXICON = lexicon(_COMMENT, r"[^\s#]++")
_AGRUM_SCOPE = re.compile(r"^(?:\d++ ++){2,}+# ?(\S++) *+$", re.MULTILINE)


def read(text: str) -> Reading:
    scanner, draft = Scanner(text, _LEXICON, ""), TableDraft()
    scanner.expect("bayes")
    line, count = scanner.line, _whole(scanner, "the number of variables")
    sizes = [_whole(scanner, "the number of a variable's values") for _ in range(count)]
    check_items(sum(sizes), line)
    scopes = [_scope(scanner, count) for _ in range(_whole(scanner, "the number of tables"))]
    names = [f"X{index}" for index in range(count)]
    agrum_names = _AGRUM_SCOPE.findall(text)
    by_agrum = len(agrum_names) == len(scopes) == count
    if by_agrum:
        if len({scope[-1] for _, scope in scopes}) < count:  # it once listed the child first
            scopes = [(at, [*scope[1:], scope[0]]) for at, scope in scopes]
        draft.note(None, "aGrUM wrote this file, so its names and its order of parents are used.")
        for (_, scope), name in zip(scopes, agrum_names, strict=True):
            names[scope[-1]] = name
    for name, size in zip(names, sizes, strict=True):
        draft.declare(line, name, [str(value) for value in range(size)])
    tables: list[tuple[int, Head, Table]] = []
    for line, scope in scopes:
        *parents, child = (names[index] for index in scope)
        head = draft.family(line, child, parents[:: -1 if by_agrum else 1])
        line, size = scanner.line, _whole(scanner, f"the size of the table of {child}")
        check_items(size, line)
        numbers = [_number(scanner, child) for _ in range(size)]
        if head and (table := draft.shaped(line, head, numbers)) is not None:
            tables.append((line, head, table))
    if scanner.next:
        scanner.fail("the end of the file")
    is_turned = not all(is_sound(table) for _, _, table in tables) and all(
        is_sound(_turned(table)) for _, _, table in tables
    )
    if is_turned:
        draft.note(None, "The tables sum to 1 only in pgmpy's order, so that order is used.")
    for line, head, table in tables:
        draft.table(line, *head, _turned(table) if is_turned else table)
    if not by_agrum:  # whose comments are its names
        read_comments(draft, text, _COMMENT)
    return draft.finish()


def _turned(table: Table) -> Table:
    return table.reshape(table.shape[::-1]).T


def _whole(scanner: Scanner, what: str) -> int:
    if not re.fullmatch(r"[0-9]{1,12}", scanner.next):
        scanner.fail(what)
    return int(scanner.take())


def _number(scanner: Scanner, child: str) -> float:
    value = number(scanner.next)
    if value is None:
        scanner.fail(f"a number in the table of {child}")
    scanner.take()
    return value


def _scope(scanner: Scanner, count: int) -> tuple[int, list[int]]:
    line, size = scanner.line, _whole(scanner, "the size of a scope")
    scope = [_whole(scanner, "a variable's number") for _ in range(size)]
    if not scope or max(scope) >= count:
        cause = f"A scope must list variables that are numbered from 0 to {count - 1}."
        raise TsarError(Problem(cause, "Correct it.", line=line))
    return line, scope
