from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import preisblatt
from preisblatt.changes import TypicalCustomer, diff, diff_paths
from preisblatt.changes.matching import counterparts
from preisblatt.changes.results import percent_change
from preisblatt.tariff import Charge, ConcessionFee, Fee, Operator, Tariff, Tier
from tests.support.review import FAULTY, FINAL, HTML, PROVISIONAL, SIGMOID, TEXT, tariff_of

STEPS = [("4000", "12", "2.2"), ("50000", "36", "1.6"), (None, "86", "1.5")]


def steps(rows=STEPS, **fields):
    tiers = [Tier(up_to=up_to, base=base, price=price) for up_to, base, price in rows]
    return Charge(customer="slp", quantity="energy", model="steps", tiers=tiers, **fields)


def tariff(*charges, slug="werk", year=2026, **fields):
    operator = slug and Operator(name=slug.title(), slug=slug)
    start = date(year, 1, 1)
    return Tariff(operator=operator, valid_from=start, charges=charges or [steps()], **fields)


def meter(price, label="Zähler", **fields):
    return Fee(**{"kind": "operation", "period": "year", "label": label, "price": price} | fields)


def changes(old, new):
    return [(c.kind, c.subject, c.field, c.old, c.new) for c in diff(old, new).changes]


def bill(result, customer, area=None):
    return next(b for b in result.bills if (b.customer, b.area) == (customer, area))


class TestCharges:
    @pytest.mark.parametrize("sheet", [TEXT, HTML, SIGMOID], ids=lambda sheet: sheet.name)
    def test_a_tariff_does_not_differ_from_itself(self, sheet):
        result = diff(tariff_of(sheet), tariff_of(sheet))
        assert result.changes == []
        assert {effect.difference for effect in result.bills} == {0}

    def test_trailing_zeros_are_no_change(self):
        padded = [(up_to, f"{base}.00", f"{price}00") for up_to, base, price in STEPS]
        assert changes(tariff(), tariff(steps(padded))) == []

    def test_provisional_against_final(self):
        result = diff(tariff_of(PROVISIONAL), tariff_of(FINAL))
        change = next(c for c in result.changes if c.subject == "SLP energy, tier 2")
        assert (change.old, change.new, change.unit) == ("1.730", "1.768", "ct/kWh")
        assert (change.percent, change.confirmed) == (Decimal("2.2"), True)
        assert bill(result, "House").difference == 20_000 * Decimal("0.00038")
        assert result.warnings == []

    def test_one_new_tier_leaves_the_others_alone(self):
        more = steps([STEPS[0], ("20000", "30", "1.7"), *STEPS[1:]])
        words = "up to 20000 kWh, base 30 €/year, price 1.7 ct/kWh"
        subject = "SLP energy, tier 2"
        assert changes(tariff(), tariff(more)) == [("added", subject, None, None, words)]
        assert changes(tariff(more), tariff()) == [("removed", subject, None, words, None)]

    def test_a_renumbered_tier_names_its_old_number(self):
        fewer = steps([("50000", "36", "1.65"), STEPS[2]])
        renumbered = ("changed", "SLP energy, tier 1 (was 2)", "price", "1.6", "1.65")
        assert renumbered in changes(tariff(), tariff(fewer))

    def test_a_top_that_closes_and_continues(self):
        closed = steps([*STEPS[:2], ("1500000", "86", "1.5")], top_continues=True)
        assert changes(tariff(), tariff(closed)) == [
            ("changed", "SLP energy, tier 3", "up_to", None, "1500000"),
            ("changed", "SLP energy", "top_continues", "false", "true"),
        ]

    def test_prices_of_different_models_are_listed_and_not_compared(self):
        found = changes(tariff_of(TEXT), tariff_of(SIGMOID))
        own = [change for change in found if change[1].startswith("RLM energy")]
        assert own[0] == ("changed", "RLM energy", "model", "zones", "sigmoid")
        assert [change[0] for change in own[1:]] == ["removed"] * 4 + ["added"]

    def test_a_formula_is_compared_by_parameter(self):
        new = tariff_of(SIGMOID)
        charge = next(charge for charge in new.charges if charge.sigmoid)
        was, charge.sigmoid.exponent = str(charge.sigmoid.exponent), Decimal("2.5")
        expected = ("changed", f"{charge.title}, formula", "exponent", was, "2.5")
        assert changes(tariff_of(SIGMOID), new) == [expected]

    def test_terms(self):
        old = tariff(vat_rate=19, upstream_included=True)
        result = diff(old, tariff(vat_rate=7, upstream_included=False))
        assert [(c.field, c.old, c.new) for c in result.changes] == [
            ("vat_rate", "19", "7"),
            ("upstream_included", "true", "false"),
        ]
        assert any("not comparable" in warning for warning in result.warnings)


class TestFees:
    def test_order_and_wording_do_not_count(self):
        old = [meter("10", meter_to=6), meter("30", meter_from=10)]
        new = [meter("30", "Gaszähler groß", meter_from=10), meter("11", "klein", meter_to=6)]
        assert changes(tariff(fees=old), tariff(fees=new)) == [
            ("changed", "klein [operation, up to G6]", "price", "10", "11")
        ]

    def test_new_conditions_under_the_same_label(self):
        old, new = meter("10", meter_to=6), meter("10", meter_to=10)
        [change] = diff(tariff(fees=[old]), tariff(fees=[new])).changes
        assert (change.old, change.new) == ("operation, up to G6", "operation, up to G10")

    @pytest.mark.parametrize(("period", "percent"), [("month", 1100), ("event", None)])
    def test_the_same_figure_for_another_period_is_a_change(self, period, percent):
        old, new = meter("12"), meter("12", period=period)
        [change] = diff(tariff(fees=[old]), tariff(fees=[new])).changes
        assert (change.old, change.new, change.percent) == ("12 €/year", f"12 €/{period}", percent)

    def test_different_services_are_not_taken_for_one(self):
        old, new = (meter("50", label, kind="service") for label in ("Sperrung", "Mahnung"))
        found = changes(tariff(fees=[old]), tariff(fees=[new]))
        assert [change[:2] for change in found] == [
            ("added", "Mahnung [service]"),
            ("removed", "Sperrung [service]"),
        ]

    def test_concession_rates_are_matched_by_municipality(self):
        def rates(**prices):
            made = [
                ConcessionFee(group="tariff", municipality=m, price=p) for m, p in prices.items()
            ]
            return tariff(concession_fees=made)

        found = changes(rates(Au="0.22", Berg="0.27"), rates(Berg="0.22", Tal="0.27"))
        assert [change[:2] for change in found] == [
            ("changed", "Berg [tariff]"),
            ("added", "Tal [tariff]"),
            ("removed", "Au [tariff]"),
        ]


class TestBills:
    def test_a_bill_holds_network_metering_and_concession(self):
        house = bill(diff(tariff_of(TEXT), tariff_of(TEXT)), "House")
        assert house.parts == ["network", "metering", "concession"]
        assert house.new == sum(map(Decimal, ("36", "322.80", "11.90", "3.60", "44")))

    def test_a_fee_that_one_sheet_lacks_is_no_saving(self):
        house = bill(diff(tariff(fees=[meter("10")]), tariff()), "House")
        assert (house.parts, house.old, house.difference) == (["network"], 356, 0)
        assert house.notes[0].startswith("metering is left out: in the new tariff")

    def test_a_customer_that_one_tariff_cannot_price(self):
        business = bill(diff(tariff(), tariff(steps(STEPS[:2]))), "Business")
        assert (business.old, business.new, business.difference) == (2336, None, None)
        assert "above the top tier" in business.notes[0]

    def test_an_area_is_not_taken_for_one_with_a_longer_name(self):
        result = diff(tariff(steps(area="Nord")), tariff(steps(area="Nordost")))
        assert (bill(result, "House", "Nord").old, bill(result, "House", "Nord").new) == (356, None)

    def test_a_tariff_without_areas_holds_in_each_new_one(self):
        dearer = steps([(None, "40", "1.6")], area="Süd")
        result = diff(tariff(), tariff(steps(area="Nord"), dearer))
        assert [bill(result, "House", area).difference for area in ("Nord", "Süd")] == [0, 4]

    def test_own_customers(self):
        bakery = TypicalCustomer("Bakery", 1_000, None, "G4", "bellows", "tariff")
        [effect] = diff(tariff(), tariff(), customers=[bakery]).bills
        assert (effect.customer, effect.new) == ("Bakery", 34)


def test_a_stored_verdict_is_not_believed():
    forged = tariff_of(FAULTY)
    forged.verdict, forged.findings = "verified", []
    result = diff(tariff_of(TEXT), forged)
    assert (result.new.verdict, result.new.usable) == ("sheet_error", False)
    assert "no person has accepted it" in result.warnings[0]
    assert "different operators" in result.warnings[1]


def test_swapped_years_get_a_warning():
    assert "The new tariff starts before the old one." in diff(tariff(), tariff(year=2025)).warnings


def test_final_before_provisional_gets_a_warning():
    final, provisional = (
        tariff().model_copy(update={"status": s}) for s in ("final", "provisional")
    )
    assert "The old tariff is the final one" in diff(final, provisional).warnings[0]
    assert diff(provisional, final).warnings == []


class TestFolders:
    @pytest.fixture
    def compared(self, tmp_path):
        def compare(old, new):
            for side, tariffs in (("old", old), ("new", new)):
                for name, content in tariffs.items():
                    preisblatt.save(content, tmp_path / side / f"{name}.json")
            result = diff_paths(tmp_path / "old", tmp_path / "new")

            def names(sides):
                return [side.file[-len("x.json")] for side in sides]

            pairs = ["".join(names([pair.old, pair.new])) for pair in result.pairs]
            return pairs, names(result.only_old), names(result.only_new)

        return compare

    def test_a_new_year_follows_the_latest_final_tariff(self, compared):
        old = {
            "a": tariff(year=2024, status="final"),
            "b": tariff(year=2025, status="final"),
            "c": tariff(year=2025, status="provisional"),
        }
        assert compared(old, {"x": tariff(status="provisional")}) == (["bx"], ["a", "c"], [])

    def test_a_store_against_its_earlier_state(self, compared):
        old = {"a": tariff(year=2025, status="final"), "b": tariff(status="provisional")}
        assert compared(old, old | {"c": tariff(status="final")}) == (["aa", "bb", "bc"], [], [])

    def test_operators_are_never_mixed(self, compared):
        assert compared({"a": tariff()}, {"a": tariff(slug="netz")}) == ([], ["a"], ["a"])

    def test_tariffs_without_an_operator_pair_by_path_alone(self, compared):
        nameless = tariff(slug=None)
        found = compared({"a": nameless, "b": nameless}, {"a": nameless, "c": nameless})
        assert found == (["aa"], ["b"], ["c"])

    def test_separate_sheets_for_slp_and_rlm(self, compared):
        rlm = steps().model_copy(update={"customer": "rlm"})
        old = {"r": tariff(rlm, year=2024), "s": tariff(year=2025)}
        assert compared(old, {"x": tariff(rlm), "y": tariff()}) == (["rx", "sy"], [], [])


@given(*[st.lists(st.integers(0, 9), max_size=8)] * 2)
def test_matching_loses_nothing_and_pairs_nothing_twice(old, new):
    pairs = list(counterparts(old, new, lambda n: n, lambda n: n % 3))
    assert sorted(before for before, _ in pairs if before is not None) == sorted(old)
    assert [after for _, after in pairs if after is not None] == new


@pytest.mark.parametrize(
    ("old", "new", "percent"), [("2", "2.001", "0.1"), ("2", "1.9999", "0.0"), ("0", "5", "None")]
)
def test_percent_change(old, new, percent):
    assert str(percent_change(Decimal(old), Decimal(new))) == percent
