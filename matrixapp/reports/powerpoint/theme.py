"""Our colours as those of a deck's theme, so that a drawing follows the template, be it light or dark."""

import colorsys
from dataclasses import dataclass, replace
from typing import Any

from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml

from matrixapp.charts.style import ACCENT, INK, WHITE

Rgb = tuple[float, ...]  # each from 0 to 1
LEGIBLE, VISIBLE = 4.5, 3  # the contrast that text needs, and a shape or a large number
EVEN = 1.4  # the most between the colours of a gradient that can be written on
VIVID = 0.35  # on paper with this much colour, a tint of the accent would clash
_ACCENTS = [f"accent{k}" for k in range(1, 7)]
_NO_WIDER_THAN_ARIAL = ("arial", "aptos", "calibri", "carlito", "helvetica", "liberation", "times", "roboto")
WIDE_FONT = 1.15  # Verdana against Arial


def _rgb(colour: str) -> Rgb:
    return tuple(byte / 255 for byte in bytes.fromhex(colour.removeprefix("#")))


def _lightness(rgb: Rgb) -> float:
    return (max(rgb) + min(rgb)) / 2


def contrast(first: Rgb, second: Rgb) -> float:
    """As the accessibility guidelines (WCAG) measure it: from 1 to 21."""

    def luminance(rgb: Rgb) -> float:
        red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in rgb)
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue

    darker, lighter = sorted(map(luminance, (first, second)))
    return (lighter + 0.05) / (darker + 0.05)


@dataclass(frozen=True)
class Tone:
    """A theme's colour by its `name`, or else a fixed colour, made lighter (to 1) or darker (to -1)."""

    name: str
    base: Rgb
    brightness: float = 0
    saturation: float = 1  # of the base's

    @property
    def rgb(self) -> Rgb:
        hue, light, saturation = colorsys.rgb_to_hls(*self.base)
        light += self.brightness * (1 - light if self.brightness > 0 else light)
        return colorsys.hls_to_rgb(hue, light, saturation * self.saturation)

    def as_light_as(self, wanted: float) -> "Tone":
        own = _lightness(self.base)
        room = 1 - own if wanted > own else own
        return replace(self, brightness=round((wanted - own) / room, 3) if room else 0)

    def towards(self, other: "Tone", share: float) -> "Tone":
        """As light as a mixture of the two, and no more vivid, but in its own hue."""
        mixed = [own + share * (theirs - own) for own, theirs in zip(self.rgb, other.rgb, strict=True)]
        _, light, saturation = colorsys.rgb_to_hls(*mixed)
        own = colorsys.rgb_to_hls(*self.base)[2]
        return replace(self.as_light_as(light), saturation=round(min(saturation / own, 1), 3) if own else 1)

    def xml(self, opacity: float = 1) -> str:
        changes = {
            "satMod": self.saturation,
            "lumMod": 1 - abs(self.brightness),
            "lumOff": max(self.brightness, 0),
            "alpha": opacity,
        }
        inner = "".join(
            f'<a:{change} val="{round(amount * 100_000)}"/>'
            for change, amount in changes.items()
            if amount != (0 if change == "lumOff" else 1)
        )
        if self.name:
            return f'<a:schemeClr val="{self.name}">{inner}</a:schemeClr>'
        return f'<a:srgbClr val="{bytes(round(255 * c) for c in self.base).hex()}">{inner}</a:srgbClr>'


@dataclass(frozen=True)
class Palette:
    paper: Tone
    ink: Tone
    accent: Tone
    second: Tone
    is_even: bool  # else the background is a picture, and whatever is drawn needs paper under it

    def tone(self, colour: str) -> Tone:
        """What stands for one of our colours, which are made for white paper."""
        if exact := {WHITE: self.paper, INK: self.ink, ACCENT: self.accent}.get(colour):
            return exact
        rgb = _rgb(colour)
        hue, light, saturation = colorsys.rgb_to_hls(*rgb)
        if saturation < 0.3:
            depth = min((1 - light) / (1 - _lightness(_rgb(INK))), 1)
            if depth < 0.5:
                return self.paper.towards(self.ink, depth)
            return self.ink.towards(self.paper, 1 - depth)
        strong = self.accent if 0.5 < hue < 0.7 else self.second
        depth = min((1 - light) / (1 - _lightness(_rgb(ACCENT))), 1)
        if depth < 0.5 and max(self.paper.rgb) - min(self.paper.rgb) > VIVID:
            return self.paper.towards(self.ink, depth * 0.7)
        return strong.towards(self.paper, 1 - depth)


class Theme:
    """The colours and fonts of one layout."""

    def __init__(self, layout: Any) -> None:
        self.layout, self.master = layout._element, layout.slide_master._element
        self.root = parse_xml(layout.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME).blob)
        maps = self.layout.xpath(".//a:overrideClrMapping") or self.master.xpath("p:clrMap")
        self.aliases = dict(maps[0].attrib)

    def named(self, name: str) -> Tone:
        colour = self.root.find(f".//{{*}}clrScheme/{{*}}{self.aliases.get(name, name)}")[0]
        return Tone(name, _fixed(colour))

    def read(self, colour: Any) -> Tone:
        """The tone of a colour's element."""
        is_named = colour.tag.endswith("schemeClr")
        tone = self.named(colour.get("val")) if is_named else Tone("", _fixed(colour))
        light = _lightness(tone.base)
        for change in colour.iterchildren("{*}lumMod", "{*}lumOff"):
            amount = int(change.get("val")) / 100_000
            light = light * amount if change.tag.endswith("lumMod") else light + amount
        return tone.as_light_as(min(max(light, 0), 1))

    def _text(self) -> Tone:
        given = self.master.xpath("p:txStyles/p:bodyStyle/a:lvl1pPr/a:defRPr/a:solidFill/*")
        return self.read(given[0]) if given else self.named("tx1")

    def _paper(self, backdrop: Any) -> tuple[Tone, bool]:
        """And whether it is even. For a picture, it is the opposite of the template's text."""
        backgrounds = self.layout.xpath("p:cSld/p:bg") or self.master.xpath("p:cSld/p:bg")
        if backdrop is not None:
            backgrounds = [backdrop]
        if not backgrounds or backgrounds[0].xpath("p:bgPr/a:noFill"):
            return self.named("bg1"), True
        fills = "(p:spPr | p:bgPr)/a:solidFill/* | (p:spPr | p:bgPr)/a:gradFill//a:gs/* | p:bgRef/*"
        tones = list(map(self.read, backgrounds[0].xpath(fills)))
        if tones and all(contrast(tones[0].rgb, each.rgb) < EVEN for each in tones):
            return tones[0], True
        text = self._text().rgb
        return max(map(self.named, ("bg1", "tx1")), key=lambda tone: contrast(tone.rgb, text)), False

    def palette(self, backdrop: Any = None) -> Palette:
        """`backdrop` is a shape that lies behind all of the slide's body."""
        paper, is_even = self._paper(backdrop)

        def standing_out(tones: list[Tone], least: float) -> list[Tone]:
            return [tone for tone in tones if contrast(tone.rgb, paper.rgb) >= least]

        inks = [self._text(), self.named("tx1"), self.named("bg1"), Tone("", (0, 0, 0)), Tone("", (1, 1, 1))]
        ink = standing_out(inks, LEGIBLE)[0]
        first, *others = map(self.named, _ACCENTS)
        deepened = [first.towards(ink, share) for share in (0, 0.15, 0.3)]
        accent = [*standing_out([*deepened, *others], VISIBLE), ink][0]
        second = [*(tone for tone in standing_out(others, 2) if tone.name != accent.name), ink][0]
        return Palette(paper, ink, accent, second, is_even)

    def widening(self, font: str) -> float:
        """How much wider than Arial the `major` (titles') or `minor` font may be."""
        latin = self.root.find(f".//{{*}}{font}Font/{{*}}latin")
        name = "" if latin is None else latin.get("typeface", "").lower()
        return 1 if name.startswith(_NO_WIDER_THAN_ARIAL) and "black" not in name else WIDE_FONT


def _fixed(colour: Any) -> Rgb:
    if colour.tag.endswith("scrgbClr"):
        return tuple((int(colour.get(part)) / 100_000) ** (1 / 2.2) for part in "rgb")
    given = colour.get("lastClr") or colour.get("val", "")
    if given in ("white", "window"):
        return _rgb(WHITE)
    return _rgb(given) if colour.tag.endswith("srgbClr") or colour.get("lastClr") else (0, 0, 0)
