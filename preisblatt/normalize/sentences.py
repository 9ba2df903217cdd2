"""Hands the prices in running text to the readers that they are for."""

from preisblatt.extract import Paragraph
from preisblatt.normalize.account import NotUnderstoodError, doubt
from preisblatt.normalize.charges import flat, sigmoid
from preisblatt.normalize.fees import concession, metering
from preisblatt.normalize.fees.meters import sizes_in
from preisblatt.normalize.harvest import Harvest
from preisblatt.normalize.items import Item, items_in
from preisblatt.normalize.outline import Placed
from preisblatt.normalize.setting import Setting, aside_in
from preisblatt.normalize.topics import TOPICS, aside_of, is_rate, topic_of
from preisblatt.normalize.words import customer_in, reading_in, without_customers
from preisblatt.vocabulary import first_of, fold, says, without


def take_paragraph(harvest: Harvest, placed: Placed, lead: str) -> None:
    """Read the prices in running text. `lead` is the folded paragraph before it."""
    assert isinstance(placed.block, Paragraph)
    if (
        not any(sign in placed.folded for sign in ("€", "eur", "ct", "cent"))
        and not harvest.has_formula
    ):
        return
    setting = harvest.setting(placed, [])
    if harvest.has_formula:
        found = sigmoid.parameters_in(list(sigmoid.sentence_items(placed.block)), setting)
        harvest.parameters += found
        if found:
            return
    for items in items_in(placed.block):
        try:
            _read_sentence(harvest, items, setting, lead)
        except NotUnderstoodError as error:
            harvest.findings.append(
                doubt(
                    "price_not_understood",
                    f"A price in the text was not understood: {error}.",
                    items[0].entry.place,
                )
            )


def _read_sentence(harvest: Harvest, items: list[Item], setting: Setting, lead: str) -> None:
    placed, sentence = setting.placed, fold(items[0].corner)
    topic = first_of("topic", TOPICS[:1], placed.folded) or topic_of(placed, "")
    if sentence.startswith(("-", "•")) and says("topic.concession", lead):
        topic = "concession"
    aside = aside_in(sentence) or aside_of(placed, [])
    rates = [
        item
        for item in items
        if is_rate(item, topic) and (not aside or says("topic.concession", sentence))
    ]
    if rates:
        harvest.rates += concession.sentence_rates(rates, setting, lead)
    for item in () if aside and not says("topic.metering", sentence) else items:
        if item in rates:
            continue
        if flat.is_flat_price(item):
            harvest.in_sentences.append(flat.flat_charge(item, setting))
        elif flat.is_standing_charge(item):
            harvest.standing.append(flat.standing_charge(item, setting))
        elif item.kind == "amount":
            _read_worded_fee(harvest, _with_its_words(item, items), setting)


def _read_worded_fee(harvest: Harvest, item: Item, setting: Setting) -> None:
    read = metering.read_fee(item, setting)
    if read.fee.kind == "other" and says("topic.network", item.texts[0]):
        raise NotUnderstoodError(
            f"{item.entry.text} is called a network charge, outside any example"
        )
    harvest.fees.append(read)


def _with_its_words(item: Item, items: list[Item]) -> Item:
    """A fee's words stand before it, or after it where all the sentence's prices have words there.

    The sentence's start names the kind of fee for all of them, but only the first one's customer.
    """
    follow = _words_follow(items)
    words = (item.after if follow else item.row).strip(" .,") or item.row
    lead = fold(items[0].row)
    if not follow:
        lead = without("reading.any", without_customers(lead))
    return Item(item.entry, item.unit, words, corner=lead, after=item.after)


def _words_follow(items: list[Item]) -> bool:
    """After each price stands a preposition, or a condition that the first lacks before it."""
    lead, afters = fold(items[0].row), [fold(item.after) for item in items]
    return all(says("fee.follows", after) for after in afters) or any(
        all(map(named_in, afters)) and not named_in(lead)
        for named_in in (customer_in, reading_in, sizes_in)
    )
