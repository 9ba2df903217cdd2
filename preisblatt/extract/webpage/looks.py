"""Whether an element's text can be seen, given its own style and what it inherits."""

import re
from dataclasses import dataclass, field

from tinycss2 import parse_component_value_list
from tinycss2.color4 import parse_color

from preisblatt.extract.colours import BLACK, WHITE, Rgb, can_be_told_apart
from preisblatt.extract.webpage.styles import EM, MAX_NESTING, Style

Attributes = dict[str, str | None]
# In pixels: smaller type and boxes show nothing, and what is moved further is off the screen.
MIN_SIZE, OFF_SCREEN = 3, 900
MIN_OPACITY = 0.08
MAX_VALUE_LENGTH = 500
STRUCK_TAGS = ("del", "s", "strike")
_LENGTH = re.compile(r"(-?\d*\.?\d+)(px|pt|r?em|%|vw|cm|mm)?(?![\w.])")
_PIXELS = {None: 1, "px": 1, "pt": 1.33, "em": EM, "rem": EM, "vw": 13, "cm": 38, "mm": 3.8}
_NO_AREA = re.compile(
    r"rect\((?: ?[01](?:px)?,?){4}\)|inset\((?:50|100)%|scale[xy]?\(0\)|circle\(0"
)
_VARIABLE = re.compile(r"var\( ?(--[\w-]+) ?(?:, ?((?:[^()]|\([^()]*\))*))?\)")
_FONT_STYLE = re.compile(r"^(?:(?:[a-z-]+|[1-9]00) )+")
# The lightness of white in the colour spaces that tinycss2 does not convert.
_FULL_LIGHTNESS = {"lab": 100, "lch": 100, "oklab": 1, "oklch": 1}


@dataclass(frozen=True, slots=True)
class Look:
    """What an element hands down to its content."""

    ink: Rgb | None = BLACK
    """None is transparent."""
    ground: Rgb | None = WHITE
    """None is a picture, or a colour that is not known."""
    visible: bool = True
    tiny: bool = False
    gone: bool = False
    """Nothing inside can undo this: it is not displayed, or struck through."""
    variables: Style = field(default_factory=dict)

    @property
    def shows_text(self) -> bool:
        if self.gone or self.tiny or not self.visible or self.ink is None:
            return False
        return self.ground is None or can_be_told_apart(self.ink, self.ground)

    def inside(self, tag: str, attributes: Attributes, style: Style, *, opened: bool) -> "Look":
        """The look of a child. An `opened` one is shown as after a click."""
        if not (style or attributes or tag in STRUCK_TAGS):
            return self
        variables = self.variables | {k: v for k, v in style.items() if k.startswith("--")}
        style = {name: _resolved(value, variables) for name, value in style.items()}
        ink = style.get("-webkit-text-fill-color") or style.get("color")
        ink = ink or (attributes.get("color") if tag == "font" else None)
        size = _pixels(
            style.get("font-size") or _FONT_STYLE.sub("", style.get("font", "")), EM / 100
        )
        visibility = "visible" if opened else style.get("visibility", "inherit")
        return Look(
            ink=self.ink if not ink or ink == "inherit" else _colour(ink, BLACK),
            ground=self._ground(attributes, style),
            visible=self.visible if visibility == "inherit" else visibility == "visible",
            tiny=self.tiny if size is None else size < MIN_SIZE,
            gone=self.gone
            or is_struck(tag, style)
            or (is_folded(attributes, style) and not opened),
            variables=variables,
        )

    def _ground(self, attributes: Attributes, style: Style) -> Rgb | None:
        values = [style.get(f"background{part}", "") for part in ("", "-color", "-image")]
        if any(sign in value for value in values for sign in ("url(", "gradient(", "?")):
            return None
        parts = (token.serialize() for token in parse_component_value_list(values[0]))
        words = (values[1], *parts, attributes.get("bgcolor") or "")
        return next(filter(None, (_colour(word, None) for word in words)), self.ground)


def is_struck(tag: str, style: Style) -> bool:
    return "line-through" in style.get("text-decoration", "line-through" * (tag in STRUCK_TAGS))


def is_raised(style: Style) -> bool:
    """It stands as a footnote mark does."""
    align = style.get("vertical-align", "")
    lift = -(_pixels(style.get("top", ""), 1) or 0) if style.get("position") == "relative" else 0
    is_lifted = align in ("top", "text-top") or max(lift, _pixels(align, EM / 100) or 0) > 2
    return align == "super" or (is_lifted and "font-size" in style)


def may_cut_off(style: Style) -> bool:
    """It has a height of its own, and what does not fit cannot be scrolled to."""
    is_fixed = any(_pixels(style.get(name, ""), 0) for name in ("height", "max-height"))
    return is_fixed and any(style.get(x) in ("hidden", "clip") for x in ("overflow", "overflow-y"))


def is_folded(attributes: Attributes, style: Style) -> bool:
    """The element takes no room on the screen, or cannot be seen there."""
    display = style.get("display", "none" if "hidden" in attributes else "")
    if display == "none" or style.get("content-visibility") == "hidden":
        return True
    opacity = _pixels(style.get("opacity", ""), 0.01)
    sizes = (
        _pixels(style.get(f"{m}{side}", ""), 1)
        for m in ("", "max-")
        for side in ("height", "width")
    )
    clips = any(style.get(f"overflow{axis}") in ("hidden", "clip") for axis in ("", "-x", "-y"))
    sides = ("left", "top", "right") if style.get("position", "static") != "static" else ()
    shifts = (_pixels(style.get(name, ""), 1) for name in (*sides, "text-indent", "margin-left"))
    return (
        (opacity is not None and opacity < MIN_OPACITY)
        or (clips and any(size is not None and size < MIN_SIZE for size in sizes))
        or any(shift is not None and shift < -OFF_SCREEN for shift in shifts)
        or any(_NO_AREA.search(style.get(name, "")) for name in ("clip", "clip-path", "transform"))
    )


def _resolved(value: str, variables: Style) -> str:
    """A value with those of its variables. One that is not known gives a question mark."""
    for _ in range(MAX_NESTING if "var(" in value else 0):
        value = _VARIABLE.sub(lambda m: variables.get(m[1], m[2] or "?"), value)[:MAX_VALUE_LENGTH]
    return value


def _pixels(value: str, percent: float) -> float | None:
    found = _LENGTH.match(value)
    return float(found[1]) * _PIXELS.get(found[2], percent) if found else None


def _colour(value: str, unknown: Rgb | None) -> Rgb | None:
    colour = parse_color(value) or parse_color(f"#{value}")
    if colour is None or isinstance(colour, str):
        return unknown
    if colour.alpha < MIN_OPACITY:
        return None
    if colour.space in _FULL_LIGHTNESS:
        lightness, *hue = (part or 0 for part in colour.coordinates)
        grey = lightness / _FULL_LIGHTNESS[colour.space]
        tint = (
            max(map(abs, hue[:1] if "ch" in colour.space else hue)) / _FULL_LIGHTNESS[colour.space]
        )
        channels = (grey + tint, grey, grey - tint)
    else:
        channels = (colour.to("srgb") if colour.space in ("hsl", "hwb") else colour).coordinates
    red, green, blue = (round(255 * min(max(part or 0, 0), 1)) for part in channels)
    return red, green, blue
