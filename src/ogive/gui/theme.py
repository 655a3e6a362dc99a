"""Every colour, size of type and gap, in a light and a dark theme.

They reach the widgets through the palette and `resources/controls/style.qss`. The series begin with
Okabe and Ito's, and colour-blind eyes tell all ten apart.
"""

from dataclasses import asdict, dataclass
from string import Template

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication

from ogive.project.resources import RESOURCES
from ogive.views.plots.layers import SERIES

CHOICES = {"system": "Follow the system", "light": "Light", "dark": "Dark"}
SMALL_GAP, GAP = 4, 8
TITLE, ANSWER = 1.5, 2.0
"""The two larger sizes of type, as multiples of the system's, which is the third."""


@dataclass(frozen=True)
class Theme:
    window: str
    base: str
    text: str
    faint: str
    disabled: str
    rule: str
    outline: str
    """Around a control, and so firmer than a rule."""
    hover: str
    accent: str
    on_accent: str
    link: str
    """The accent as text or a thin line, which needs more contrast than a fill."""
    good: str
    caution: str
    bad: str
    selection: str
    data: str
    series: tuple[str, ...]
    tints: tuple[str, str, str]
    """Behind a plain message, a warning and an error."""

    def ink(self, ink: int | str) -> QColor:
        if isinstance(ink, int):
            others = self.series[1:]
            return QColor(others[(ink - 1) % len(others)] if ink else self.series[0])
        return QColor({"data": self.data, "text": self.text}.get(ink, self.faint))


LIGHT = Theme(
    window="#f2f4f7",
    base="#ffffff",
    text="#1c2128",
    faint="#626b76",
    disabled="#a3aab4",
    rule="#e0e4ea",
    outline="#c5ccd6",
    hover="#edf1f6",
    accent="#0b6bb3",
    on_accent="#ffffff",
    link="#0b67a6",
    good="#15805a",
    caution="#b26a00",
    bad="#c8402a",
    selection="#d5e8f7",
    data="#59626d",
    series=SERIES,
    tints=("#e1edf8", "#fcf1d4", "#fbe2dd"),
)
DARK = Theme(
    window="#14171b",
    base="#1f2329",
    text="#e4e7eb",
    faint="#a0a8b3",
    disabled="#69717c",
    rule="#333942",
    outline="#4a525e",
    hover="#2b313a",
    accent="#2377b8",
    on_accent="#ffffff",
    link="#6cbcf0",
    good="#4cc99b",
    caution="#eab34a",
    bad="#f0806a",
    selection="#25496a",
    data="#aab2bd",
    series=(
        "#56b4e9",
        "#f0863c",
        "#2fc79b",
        "#e394c0",
        "#f0e442",
        "#8d77ff",
        "#ad7abc",
        "#d1b400",
        "#a9c278",
        "#d9d9d9",
    ),
    tints=("#203445", "#463a18", "#4d2622"),
)


def current() -> Theme:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def emphasised(font: QFont, scale: float = 1) -> QFont:
    made = QFont(font)
    made.setPointSizeF(font.pointSizeF() * scale)
    made.setWeight(QFont.Weight.DemiBold)
    return made


def chosen() -> str:
    return str(QSettings().value("theme", "system"))


def install(app: QApplication) -> None:
    app.setStyle("Fusion")
    app.styleHints().colorSchemeChanged.connect(lambda: choose(chosen()))
    choose(chosen())


def choose(choice: str) -> None:
    QSettings().setValue("theme", choice)
    system_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if choice == "dark" or (choice == "system" and system_dark) else LIGHT
    app = QApplication.instance()
    if isinstance(app, QApplication):
        # Replacing one sheet by another restyles a widget once for each of its ancestors.
        app.setStyleSheet("")
        app.setPalette(_palette(theme))
        app.setStyleSheet(_style_sheet(theme))


def _palette(theme: Theme) -> QPalette:
    palette = QPalette(QColor(theme.window), QColor(theme.window))
    role = QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.HighlightedText, role.ToolTipText)
    colours = dict.fromkeys(texts, theme.text) | {
        role.Base: theme.base,
        role.AlternateBase: theme.window,
        role.ToolTipBase: theme.base,
        role.Highlight: theme.selection,
        role.Accent: theme.accent,
        role.Link: theme.link,
        role.PlaceholderText: theme.faint,
    }
    for part, colour in colours.items():
        palette.setColor(part, QColor(colour))
    for part in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, part, QColor(theme.disabled))
    return palette


def _style_sheet(theme: Theme) -> str:
    folder = RESOURCES / "controls"
    info, warning, error = theme.tints
    return Template((folder / "style.qss").read_text(encoding="utf-8")).substitute(
        asdict(theme),
        info_tint=info,
        warning_tint=warning,
        error_tint=error,
        title=TITLE * QApplication.font().pointSizeF(),
        small=f"{SMALL_GAP}px",
        gap=f"{GAP}px",
        pictures=folder.as_posix(),
    )
