"""Puts a sheet's parts in order."""

from tests.support.generator import fee_blocks, identity
from tests.support.generator.blocks import Heading
from tests.support.generator.charge_blocks import areas_in_columns, charge_blocks
from tests.support.generator.examples import example_blocks
from tests.support.generator.tier_columns import random_tier_style
from tests.support.generator.wording import random_wording

NUMBERINGS = ("{number}. {title}", "{number} {title}", "Preisblatt {number}: {title}", "{title}")


def compose(rng, answer):
    words, content = random_wording(rng), identity.opening(rng, answer)
    numbering = rng.choice(NUMBERINGS)
    sections = [*_network_sections(rng, answer, words), *_other_sections(rng, answer, words)]
    for number, (title, blocks) in enumerate(sections, 1):
        content.blocks += [Heading(numbering.format(number=number, title=title)), *blocks]
    return content


def _network_sections(rng, answer, words):
    placing, gathered = rng.choice((None, "inline", "inline", "apart")), []
    for customer in answer.customers:
        blocks = _class_blocks(rng, answer, customer, words)
        if placing and rng.random() < 0.85:
            charges = answer.charges_of(customer, rng.choice(answer.areas))
            example = example_blocks(rng, answer, charges, words)
            (blocks if placing == "inline" else gathered).extend(example)
        yield words.class_heading.format(words.customers(customer)), blocks
    if gathered:
        yield "Berechnungsbeispiele", gathered


def _class_blocks(rng, answer, customer, words):
    charges = [charge for charge in answer.charges if charge.customer == customer]
    first = charges[0]
    style = random_tier_style(rng, first)
    slp_steps = (customer, first.model, first.flat) == ("slp", "steps", False)
    if first.area and slp_steps and rng.random() < 0.4:
        return areas_in_columns(rng, charges, style, words)
    blocks = []
    for area in answer.areas:
        if area:
            blocks.append(Heading(f"{words.area} {area}", 3))
        blocks += charge_blocks(rng, answer.charges_of(customer, area), style, words)
    return blocks


def _other_sections(rng, answer, words):
    title = f"Entgelte für {words.operation} und {words.reading}"
    sections = [(title, fee_blocks.metering_blocks(rng, answer.fees, words))]
    if answer.municipalities:
        blocks = fee_blocks.concession_blocks(rng, answer.municipalities, words)
        sections.append(("Konzessionsabgabe", blocks))
    if answer.fees.services:
        sections.append(("Sonstige Entgelte", fee_blocks.service_blocks(rng, answer.fees, words)))
    rng.shuffle(sections)
    return [*sections, ("Hinweise", identity.notes(rng))]
