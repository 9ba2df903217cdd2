"""When type can be told from its ground, in any format."""

Rgb = tuple[int, int, int]
BLACK: Rgb = (0, 0, 0)
WHITE: Rgb = (255, 255, 255)
# Of 255: type that differs less from its ground in every channel is not seen.
MIN_CONTRAST = 22


def can_be_told_apart(ink: Rgb, ground: Rgb) -> bool:
    return max(abs(a - b) for a, b in zip(ink, ground, strict=True)) >= MIN_CONTRAST
