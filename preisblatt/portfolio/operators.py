"""Tells a row's operator from its name, its market partner code, or both."""

from typing import NamedTuple

from preisblatt.errors import CalculationError
from preisblatt.notation.codes import is_like_code
from preisblatt.portfolio.points import Points, Row, text_of
from preisblatt.portfolio.rows import RowReader
from preisblatt.portfolio.rules import CODE
from preisblatt.store.queries.holdings import Holdings


class Whose(NamedTuple):
    """A row's operator, and what is in doubt about it."""

    slug: str
    notes: tuple[str, ...] = ()


class OperatorReader:
    """Reads the operators of one table. They repeat from row to row, so each is looked up once."""

    def __init__(self, holdings: Holdings, reader: RowReader, points: Points) -> None:
        self._holdings = holdings
        self._default = reader.default("operator")
        self._name, self._code = (reader.fields.get(name) for name in ("operator", CODE))
        self._found: dict[tuple[str, str], Whose | str] = {}
        codes = {text_of(row[self._code.column]) for row in points.rows} if self._code else set()
        self._has_one_code = len(codes - {""}) == 1

    def read(self, row: Row) -> Whose:
        """The row's operator, or a CalculationError."""
        cells = (
            text_of(row[self._name.column]) if self._name else "",
            text_of(row[self._code.column]) if self._code else "",
        )
        if (found := self._found.get(cells)) is None:
            try:
                found = self._whose(*cells)
            except CalculationError as error:
                found = str(error)
            self._found[cells] = found
        if isinstance(found, str):
            raise CalculationError(found)
        return found

    def _whose(self, name: str, code: str) -> Whose:
        if name and code:
            return self._by_both(name, code)
        if code:
            return self._by_code(code)
        if name or self._default:
            return Whose(self._holdings.operator(name or self._default))
        if self._name or (self._code and not self._holdings.is_sole):
            raise CalculationError("operator is empty")
        return Whose(next(iter(self._holdings.by_operator)))

    def _by_both(self, name: str, code: str) -> Whose:
        """Either is enough where the other is unknown, but they must not name two operators."""
        holdings, directory = self._holdings, self._holdings.directory
        by_name, by_code = directory.meanings(name), directory.meanings(code)
        if not by_code:
            slug = holdings.operator(name)
            own = self._code_of(slug) if is_like_code(code) else None
            note = f"The code {code} was not used; that of {slug} is {own}."
            return Whose(slug, (note,) if own else ())
        if not by_name:
            slug = holdings.operator(code)
            return Whose(slug, (f"The name {name!r} is not known; the code {code} was used.",))
        if set(by_name).isdisjoint(by_code):
            raise CalculationError(
                f"the row names two operators: {name!r} is {by_name[0]}, and {code} is {by_code[0]}"
            )
        return Whose(holdings.operator(name if len(by_name) == 1 else code))

    def _by_code(self, code: str) -> Whose:
        """A table for one operator, whom the call names, may give a code that no sheet prints."""
        holdings = self._holdings
        if self._has_one_code and not holdings.directory.meanings(code):
            slugs = holdings.slugs(self._default or ())
            if (self._default or holdings.is_sole) and not self._code_of(slugs[0]):
                note = f"The code {code} was not checked, as none is known for {slugs[0]}."
                return Whose(slugs[0], (note,))
        return Whose(holdings.operator(code))

    def _code_of(self, slug: str) -> str | None:
        known = self._holdings.directory.known.get(slug)
        return known.code if known else None
