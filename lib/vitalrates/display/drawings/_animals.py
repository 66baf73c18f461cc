"""Each animal on its plate, with its common and Latin names."""

from __future__ import annotations

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from vitalrates.display.drawings._painting import paint, sheet


def trout() -> Figure:
    """Draw a brook trout, with its marbled back, haloed red spots and white-edged fins."""
    canvas, axes = _plate("Brook trout", "Salvelinus fontinalis")
    paint(axes, "trout", (115, 180), 790)
    return canvas


def yellowtail() -> Figure:
    """Draw the eyed side of a yellowtail flounder, with its rusty spots and yellow tail."""
    canvas, axes = _plate("Yellowtail flounder", "Limanda ferruginea")
    paint(axes, "yellowtail", (230, 188), 620)
    return canvas


def killer_whale() -> Figure:
    """Draw a female killer whale, with her white eye patch and grey saddle."""
    canvas, axes = _plate("Killer whale", "Orcinus orca")
    paint(axes, "killer_whale", (110, 198), 790, arch=22, tilt=-1)
    return canvas


def spotted_dolphins() -> Figure:
    """Draw a pantropical spotted dolphin above her calf, which has no spots yet."""
    canvas, axes = _plate("Pantropical spotted dolphin", "Stenella attenuata")
    paint(axes, "spotted_dolphin", (55, 146), 800, arch=24, tilt=-1)
    paint(axes, "spotted_dolphin", (480, 300), 410, arch=-12, tilt=1, girth=1.08, without=["adult"])
    return canvas


def gray_whales() -> Figure:
    """Draw a mottled, barnacled gray whale above her darker calf."""
    canvas, axes = _plate("Gray whale", "Eschrichtius robustus")
    paint(axes, "gray_whale", (60, 118), 870, arch=26, tilt=-1, without=["calf"])
    paint(axes, "gray_whale", (440, 280), 400, arch=-14, tilt=1, without=["adult"])
    return canvas


def cod() -> Figure:
    """Draw an Atlantic cod, with its chin barbel, three dorsal fins and pale lateral line."""
    canvas, axes = _plate("Atlantic cod", "Gadus morhua")
    paint(axes, "cod", (90, 176), 820)
    return canvas


def humpback() -> Figure:
    """Draw a humpback whale, with its long white flipper, knobbed head and pleated throat."""
    canvas, axes = _plate("Humpback whale", "Megaptera novaeangliae")
    paint(axes, "humpback", (70, 128), 850, arch=26, tilt=-1)
    return canvas


def albacore() -> Figure:
    """Draw an albacore, with its very long pectoral fin and white-edged tail."""
    canvas, axes = _plate("Albacore", "Thunnus alalunga")
    paint(axes, "albacore", (110, 182), 790)
    return canvas


def harbour_porpoise() -> Figure:
    """Draw a harbour porpoise, with its blunt head and low, triangular fin."""
    canvas, axes = _plate("Harbour porpoise", "Phocoena phocoena")
    paint(axes, "harbour_porpoise", (110, 172), 790, arch=26, tilt=-1)
    return canvas


def polar_bear() -> Figure:
    """Draw a polar bear walking on sea ice, with its long neck and high rump."""
    canvas, axes = _plate("Polar bear", "Ursus maritimus")
    paint(axes, "polar_bear", (290, 20), 548)
    return canvas


def _plate(common: str, latin: str) -> tuple[Figure, Axes]:
    canvas, axes = sheet(375)
    axes.text(22, 326, common, fontsize=11)
    axes.text(22, 355, latin, fontsize=11, style="italic")
    return canvas, axes
