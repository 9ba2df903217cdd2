"""Operator, dates, status and VAT, and the documents that only look like a network sheet."""

from datetime import date

import pytest

from preisblatt import SheetError
from preisblatt.extract import Cell, Document, Paragraph
from preisblatt.normalize import normalize
from tests.support.texts import SLP, codes, sheet

NAME = "Stadtwerke Probstfeld GmbH\n\n"
TITLE = "Netzentgelte Gas, gültig ab 01.01.2026\n\n"


@pytest.mark.parametrize(
    ("text", "name", "slug"),
    [
        (
            "Preisblatt der Öhringer Stadtwerke GmbH",
            "Öhringer Stadtwerke GmbH",
            "oehringer-stadtwerke",
        ),
        (
            "Die Gasnetz Aue GmbH & Co. KG erhebt Entgelte.",
            "Gasnetz Aue GmbH & Co. KG",
            "gasnetz-aue",
        ),
        ("Netzentgelte Gas Stadtwerke Bad Au AöR", "Stadtwerke Bad Au AöR", "stadtwerke-bad-au"),
        ("GEMEINDEWERKE AUTAL · Gas · Wasser", "Gemeindewerke Autal", "gemeindewerke-autal"),
        (
            "Zweckverband Gasversorgung Au-Tal",
            "Zweckverband Gasversorgung Au-Tal",
            "zweckverband-gasversorgung-au-tal",
        ),
        ("Licht- und Gaswerke Au GmbH", "Licht- und Gaswerke Au GmbH", "licht-und-gaswerke-au"),
        ("Licht- und Gaswerke Au", "Licht- und Gaswerke Au", "licht-und-gaswerke-au"),
        (
            "Es gilt das Netz der Energie- und Wasserwerke Au GmbH für alle.",
            "Energie- und Wasserwerke Au GmbH",
            "energie-und-wasserwerke-au",
        ),
        (
            "Preisblatt für den Netzzugang\n\nder Nah GmbH\n\n"
            "Die Entgelte der Fern GmbH sind eingerechnet.",
            "Nah GmbH",
            "nah",
        ),
        (
            "Nah GmbH\n\n## Vorgelagertes Netz\n\nEs gelten die Entgelte der Fern GmbH dazu.",
            "Nah GmbH",
            "nah",
        ),
        (
            "NGA Netzgesellschaft Au mbH\n\nGas\n\nNetzgesellschaft Au mbH (NGA)",
            "Netzgesellschaft Au mbH",
            "netzgesellschaft-au",
        ),
        (
            "Nah GmbH\n\nEs gelten die Entgelte der Fern GmbH für das vorgelagerte Netz.",
            "Nah GmbH",
            "nah",
        ),
        ("Städtische Werke Au", "Städtische Werke Au", "staedtische-werke-au"),
        ("Preisblatt der Stadtwerke\n\nAu GmbH", "Stadtwerke Au GmbH", "stadtwerke-au"),
        ("autal netz GmbH", "autal netz GmbH", "autal-netz"),
        ("der enau GmbH", "enau GmbH", "enau"),
        ("Autal Versorgungs-AG", "Autal Versorgungs-AG", "autal-versorgungs"),
        ("infra autal netz gmbh", "infra autal netz gmbh", "infra-autal-netz"),
        ("Vorgelagert ist die Fern AG. Es gilt das Netz der Nah GmbH.", "Nah GmbH", "nah"),
    ],
)
def test_the_operator(text, name, slug):
    operator = sheet(SLP, head=f"{TITLE}{text}\n").operator
    assert (operator.name, operator.slug) == (name, slug)


@pytest.mark.parametrize(
    "text",
    [
        "gültig ab dem 1. Januar 2026, einschließlich Wälzung",
        "Gültig vom 01.01. bis 31.12.2026 (Stand: 01.10.2025)",
        "Preisstand 01.01.2026\n\nDas Preisblatt vom 01.01.2025 verliert seine Gültigkeit.",
        "Dies geben wir nach § 20 Abs. 1 Satz 2 EnWG für die Zeit ab dem 1. Januar 2026 bekannt.",
        "Dieses Preisblatt tritt am 01.01.2026 in Kraft.",
        "Gültig ab / bis 01.01.2026 / 31.12.2026",
        "Gültig ab 01.01.2026\n\nDas seit dem 1. Januar 2025 geltende Blatt tritt außer Kraft.",
        "Preise ab 01.01.2026\n\nZur Mehrwertsteuer: Vom 01.07.2026 bis 31.12.2026 gelten andere.",
        "Stand 01.01.2026",
        "1. Januar 2026",
        "Gültig ab\n\n01.01.2026\n\nVeröffentlicht\n\n01.12.2025",
        "Dokument|Gültig ab|Stand\nPreisblatt|01.01.2026|01.12.2025",
        "Die Entgelte ab Donnerstag, 1. Januar 2026",
        "Preise ab 01.01.2026\n\nSie steigen gegenüber den seit 01.01.2025 geltenden Entgelten.",
        "Ausgabe: 09.12.2025 Gültig ab: 01.01.2026",
        "Endgültige Entgelte vom 01.12.2025 für das Jahr 2026",
        "Preise ab 1. Januar 2026\n\n"
        "Archiv\n\n"
        "gültig ab 01.01.2025\n\n"
        "Archiv\n\n"
        "gültig ab 01.01.2024",
    ],
)
def test_the_first_day(text):
    tariff = sheet(SLP, head=f"{NAME}Netznutzung Gas\n\n{text}\n")
    assert (tariff.valid_from, tariff.verdict) == (date(2026, 1, 1), "consistent")


@pytest.mark.parametrize(
    ("head", "code"),
    [
        (NAME + "Netzentgelte Gas\n\nGenehmigung vom 01.08.2025. Stand: 01.10.2025\n", "no_date"),
        (NAME + TITLE + "Stand\n\nGültig ab 01.07.2026\n", "rival_dates"),
        (TITLE, "no_operator"),
    ],
)
def test_a_missing_or_unclear_particular_needs_review(head, code):
    assert codes(sheet(SLP, head=head)) == {code}


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("Vorläufiges Preisblatt", "provisional"),
        ("Fassung:|endgültig", "final"),
        ("Verbindliche (endgültige) Entgelte, anzuwenden im ganzen Netz.", "final"),
        ("Die vorläufig veröffentlichten Preise sind jetzt endgültig.", "final"),
        ("Diese endgültigen Preisblätter lösen die Veröffentlichung vom 13.10.2025 ab.", "final"),
        ("Preisstand Währung|: endgültig : EUR", "final"),
        ("1.0|08.10.2025|Vorläufige Entgelte\n1.1|14.12.2025|Endgültige Entgelte", "final"),
        (
            "Im Oktober haben wir vorläufige Entgelte genannt. Hier die endgültigen Entgelte.",
            "final",
        ),
        ("Die endgültigen Entgelte veröffentlichen wir bis zum 31.12.2025", "provisional"),
        ("Der Vorstand hat die Entgelte endgültig festgesetzt.", "final"),
        ("Die Entgelte gelten für alle. Sie sind endgültig im Sinne des § 20 EnWG.", "final"),
        ("Die Entgelte stehen unter dem Vorbehalt einer Festlegung.", "provisional"),
        ("Die verbindlichen Entgelte geben wir spätestens am 31.12.2025 bekannt.", "provisional"),
        ("Von der Veröffentlichung endgültiger Netzentgelte wurde abgesehen.", "provisional"),
        ("Die endgültigen Entgelte werden bis zum 31.12.2025 bekannt gegeben.", "provisional"),
        ("Hiermit veröffentlichen wir die endgültigen Netzentgelte.", "final"),
        ("Dieses Preisblatt ersetzt die vorläufigen Entgelte.", "final"),
        ("Status|endgültig\nVersion|zwei", "final"),
        (
            "Version 1.0 vom 10.10.2025: vorläufige Entgelte\n\n"
            "Version 2.0 vom 15.12.2025: endgültige Entgelte",
            "final",
        ),
        (
            "Es gelten unsere vorläufigen Entgelte.\n\nDownload: Endgültige Netzentgelte 2025",
            "provisional",
        ),
        ("Es gelten unsere endgültigen Entgelte.\n\nVorläufige Netzentgelte Strom", "final"),
        ("Wir nennen jedes Jahr im Oktober vorläufige und später endgültige Entgelte.", "unstated"),
        (
            "# Es handelt sich um vorläufige Werte. Ein Anspruch auf Abrechnung entfällt.",
            "provisional",
        ),
        ("Es gelten unsere endgültigen Entgelte.\n\nVorläufiges Preisblatt 2026 (PDF)", "final"),
        ("Der Vorläufigkeitsvorbehalt für die Entgelte entfällt.", "final"),
        ("Die endgültigen Entgelte finden Sie hier ab Ende Dezember.", "provisional"),
        ("vorläufigen Entgelte durch die endgültigen Entgelte.", "final"),
        ("Es handelt sich um eine vorläufige Kalkulation.", "provisional"),
        ("Status|☐ vorläufig ☒ endgültig\nWährung|Euro", "final"),
        ("Status: [x] vorläufig [ ] endgültig", "provisional"),
        ("Beachten Sie, dass diese noch nicht endgültig sind.", "provisional"),
        (
            "Sofern wir kein neues Blatt einstellen, gelten sie als endgültige Entgelte.",
            "provisional",
        ),
        (
            "Dieses Blatt tritt an die Stelle des endgültigen Preisblatts vom 16.12.2024.",
            "unstated",
        ),
        ("Von endgültigen Netzentgelten mussten wir absehen.", "provisional"),
        ("Die Zuordnung zu einer Preisstufe erfolgt vorläufig.", "unstated"),
        ("Die Monatsrechnungen sind insoweit vorläufig.", "unstated"),
        ("Die endgültige Jahresabrechnung nutzt den Arbeitspreis.", "unstated"),
    ],
)
def test_the_status(text, status):
    assert sheet(text, SLP).status == status


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("Hinzu kommen 16 % Umsatzsteuer.", 16),
        ("", None),
        ("Erhoben wird der Regelsteuersatz von 19 %.", 19),
        ("Umsatzsteuer|19 %\nWährung|Euro", 19),
        ("Die Umsatzsteuer sinkt auf 7 %. Sie gilt nicht für die Netznutzung.", None),
        ("Die Umsatzsteuer von 7 % betrifft die Lieferung von Gas.", None),
    ],
)
def test_the_vat_rate(text, rate):
    assert sheet(SLP, text).vat_rate == rate


@pytest.mark.parametrize(
    ("text", "seems"),
    [
        (
            "Erdgas Grundversorgung\n\nEnthalten sind Erdgassteuer und CO2-Preis."
            + SLP.replace("ohne Leistungsmessung", ""),
            "retail gas tariff",
        ),
        ("Netzentgelte Strom\n\nMittelspannung, Niederspannung, 2.500 h" + SLP, "electricity"),
        ("Netzentgelte Gas der Fernleitung\n\nEntry|FZK|6,71\nExit|DZK|5,37", "transmission"),
        ("Fernwärme\n\nArbeitspreis|9,50 ct/kWh", "district heating"),
        ("404 Not Found", "error page"),
        ("Einkaufszettel\n\nBrot|2,50 €", "unrelated"),
    ],
)
def test_a_look_alike_is_refused_with_what_it_seems_to_be(text, seems):
    with pytest.raises(SheetError, match=f"^sheet.txt: .*seems to be .*{seems}"):
        sheet(text, head=NAME)


def test_a_date_ends_no_sentence_about_the_upstream_networks():
    text = "Die Entgelte enthalten seit dem 01.01.2026 die Kosten der vorgelagerten Netze."
    assert sheet(text, SLP).upstream_included is True


def test_the_company_that_runs_the_network_for_the_operator_is_not_the_operator():
    head = "Preise für die Nutzung des Gasnetzes der Auwald Netz GmbH\n\ngültig ab 01.01.2026\n"
    footers = [f"\nAlbrand Service GmbH, Seite {n}\n" for n in range(1, 9)]
    assert sheet(SLP, *footers, head=head).operator.name == "Auwald Netz GmbH"


def test_a_municipal_company_grants_no_discount_by_its_name():
    head = "# Kommunalunternehmen Stadtwerke Auwald AöR\n\nNetzentgelte Gas ab 01.01.2026\n"
    assert sheet(SLP, head=head).verdict == "consistent"


def test_two_companies_that_are_named_alike_need_a_person():
    head = "Auwald Netz GmbH\n\nAlbrand Gas GmbH\n\nNetzentgelte Gas ab 01.01.2026\n"
    assert [f.code for f in sheet(SLP, head=head).open_findings] == ["rival_operators"]


def test_a_town_may_be_its_own_operator():
    head = "MARKT AUWALD\n\nNetzentgelte Gas ab 01.01.2026\n"
    assert sheet(SLP, head=head).operator.name == "Markt Auwald"


@pytest.mark.parametrize(
    ("lines", "name"),
    [
        ("Auwald\n\nNetzgesellschaft mbH", "Auwald Netzgesellschaft mbH"),
        ("# Gaswerk Auwald Hch. Berg GmbH", "Gaswerk Auwald Hch. Berg GmbH"),
        ("auwald Netz GmbH", "auwald Netz GmbH"),
        ("Gas- und Wasserwerk Auwald", "Gas- und Wasserwerk Auwald"),
        (
            "Preisblatt der Auwald Netz GmbH\n\nDas Netz der Berg Gas AG ist übernommen.",
            "Auwald Netz GmbH",
        ),
    ],
)
def test_names_that_are_wrapped_joined_or_new(lines, name):
    assert sheet(SLP, head=f"{lines}\n\nNetzentgelte Gas ab 01.01.2026\n").operator.name == name


def test_a_name_of_general_words_alone_needs_a_person():
    assert sheet(SLP, head="Netz GmbH\n\nNetzentgelte Gas ab 01.01.2026\n").verdict == "review"


def test_a_label_in_a_running_header_keeps_its_value():
    parts = [Paragraph([Cell(text)], "furniture") for text in ("gültig ab:", "01.01.2026")]
    assert str(normalize(Document(parts, "pdf")).tariff.valid_from) == "2026-01-01"


def test_a_rate_that_did_not_exist_on_the_tariffs_dates_is_a_finding():
    assert sheet(SLP, "Hinzu kommen 16 % Umsatzsteuer.").verdict == "review"
    assert sheet(SLP, "Hinzu kommen 19 % Umsatzsteuer.").verdict == "consistent"


def test_a_title_and_a_sentence_that_disagree_on_the_status_need_a_person():
    tariff = sheet("# Vorläufiges Preisblatt", "Es gelten unsere endgültigen Entgelte.", SLP)
    assert codes(tariff) == {"rival_status"}


def test_a_name_on_its_own_line_is_not_overruled_by_running_text_in_silence():
    text = "Wir sind an das Netz der Fern GmbH gebunden. Es gelten die Entgelte der Fern GmbH."
    assert codes(sheet(text, SLP, head=f"Nah GmbH\n\n{TITLE}")) == {"rival_operators"}


def test_the_particulars_have_their_places():
    head = f"{NAME}{TITLE}Endgültige Fassung\n\nDVGW-Code: 9870012300005\n\nzzgl. 19 % USt.\n"
    tariff = sheet(SLP, head=head)
    lines = {name: statement.place.line for name, statement in tariff.statements.items()}
    assert lines == {"operator": 1, "valid_from": 3, "status": 5, "code": 7, "vat_rate": 9}
    assert tariff.operator.code == "9870012300005"


@pytest.mark.parametrize(
    ("head", "name"),
    [
        (f"GWA{' ' * 50}Auer Gemeindewerke GmbH", "Auer Gemeindewerke GmbH"),
        (f"Gemeinde Au{' ' * 50}Gemeindewerke Au", "Gemeindewerke Au"),
        ("AUER NETZE Auer Netze GmbH", "Auer Netze GmbH"),
        ("Gemeindewerke Au\n\nTel. 01234 567\n\nFax 01234 568\n\nGmbH", "Gemeindewerke Au GmbH"),
        ("Gaswerk Au GmbH\n\nMarktrolle|Code\nNetzbetreiber|9870012300005", "Gaswerk Au GmbH"),
        ("Zweckverband Erdgas Aurain - Entgelte 2026", "Zweckverband Erdgas Aurain"),
        ("Energie- und Wasserbetrieb Aubach", "Energie- und Wasserbetrieb Aubach"),
        ("Preisblatt der Städtischen Werke Aubach", "Städtische Werke Aubach"),
        ("Im Mai hat die Gaswerk Au eG das Ortsnetz übernommen.", "Gaswerk Au eG"),
        ("Au GmbH\n\nDie Preise umfassen die Nutzung des Netzes der Fern GmbH.", "Au GmbH"),
    ],
)
def test_a_name_among_what_stands_beside_it(head, name):
    tariff = sheet(SLP, head=f"{head}\n\n{TITLE}")
    assert (tariff.operator.name, tariff.verdict) == (name, "consistent")


def test_two_options_whose_ticks_were_not_read_need_a_person():
    assert codes(sheet("Status: o vorläufig x endgültig", SLP)) == {"rival_status"}


def test_a_provisional_whose_subject_is_unclear_needs_a_person():
    assert codes(sheet("Alle Angaben sind lediglich vorläufiger Natur.", SLP)) == {"rival_status"}


def test_a_sentence_with_both_words_in_an_unknown_wording_needs_a_person():
    text = "Aus den vorläufigen Entgelten sind die endgültigen Entgelte hervorgegangen."
    assert codes(sheet(text, SLP)) == {"rival_status"}
