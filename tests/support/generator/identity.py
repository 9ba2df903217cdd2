"""Says whose sheet it is, from when and how firmly, among the cues that mislead."""

from tests.support.generator.blocks import Content, Heading, Text

TITLES = (
    "Preisblatt Netzentgelte Gas",
    "Preisblatt für den Netzzugang Gas",
    "Entgelte für die Nutzung des Gasverteilnetzes",
    "Netznutzungsentgelte Erdgas",
)
STATUS_SENTENCES = {
    "provisional": (
        "Die Entgelte sind vorläufig und können sich bis zum Jahresende ändern.",
        "Wir veröffentlichen hier die voraussichtlichen Entgelte nach § 20 Abs. 1 Satz 2 EnWG.",
        "Alle Preise sind Prognosewerte und stehen unter Vorbehalt.",
    ),
    "final": (
        "Dieses Preisblatt enthält die endgültigen Netzentgelte.",
        "Diese endgültigen Entgelte ersetzen die im Oktober veröffentlichten vorläufigen Entgelte.",
    ),
}
STATUS_WORDS = {"provisional": "vorläufig", "final": "endgültig"}
MONTHS = {1: "Januar", 7: "Juli"}
NOTES = (
    "Die Einstufung erfolgt zunächst vorläufig nach dem Vorjahresverbrauch und endgültig mit der "
    "Jahresabrechnung.",
    "Die Erlösobergrenze wurde mit Beschluss vom 14.03.2023 festgelegt.",
    "Vorgelagerter Netzbetreiber ist die Ferngas Weitland GmbH.",
    "Für den Eigenverbrauch der Gemeinde gewähren wir einen Nachlass von 10 % nach § 3 KAV.",
    "Bei unterjähriger Nutzung werden Jahrespreise zeitanteilig berechnet.",
)
TERMS = (
    "Alle Preise gelten inkl. vorgelagerter Netze und zuzüglich 19 % Umsatzsteuer.",
    "Die Kostenwälzung ist enthalten. Auf Nettopreise wird die Umsatzsteuer von 19 % erhoben.",
    "Die Entgelte enthalten die gewälzten Kosten; die gesetzliche Umsatzsteuer kommt hinzu.",
)


def opening(rng, answer):
    content, title, lines = Content(), rng.choice(TITLES), [_validity(rng, answer.valid_from)]
    spot = rng.choice(("title", "line", "letterhead", "footer"))
    if spot == "title":
        title += f" der {answer.operator}"
    elif spot == "line":
        lines.insert(0, f"Netzbetreiber: {answer.operator}")
    else:
        setattr(content, spot, f"{answer.operator} · Am Gaswerk {rng.randint(1, 40)}")
    if rng.random() < 0.4:
        lines.append(f"Stand: {rng.randint(10, 15)}.10.{answer.valid_from.year - 1}")
    if answer.status != "unstated":
        if rng.random() < 0.5:
            title += f" ({STATUS_WORDS[answer.status]})"
        else:
            lines.append(rng.choice(STATUS_SENTENCES[answer.status]))
    content.blocks += [Heading(title, 1), *map(Text, lines), Text(rng.choice(TERMS))]
    return content


def _validity(rng, start):
    forms = [
        f"Gültig ab {start:%d.%m.%Y}",
        f"gültig ab dem 1. {MONTHS[start.month]} {start.year}",
        f"Gültig vom {start:%d.%m.} bis 31.12.{start.year}",
        f"Preisstand ab {start:%d.%m.%Y}",
    ]
    return rng.choice(forms + [f"Entgelte für das Jahr {start.year}"] * (start.month == 1))


def notes(rng):
    return [Text(note) for note in rng.sample(NOTES, rng.randint(1, 3))]
