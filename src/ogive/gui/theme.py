"""Light and dark colours. The series are Okabe and Ito's, which colour-blind eyes tell apart."""

from dataclasses import dataclass

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from ogive.views.plots.layers import SERIES

CHOICES = {"system": "Follow the system", "light": "Light", "dark": "Dark"}


@dataclass(frozen=True)
class Theme:
    window: str
    base: str
    text: str
    faint: str
    rule: str
    accent: str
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
    window="#f3f4f6",
    base="#ffffff",
    text="#1c2128",
    faint="#626b76",
    rule="#d3d7dd",
    accent="#0b67a6",
    selection="#d5e8f7",
    data="#59626d",
    series=SERIES,
    tints=("#e6f0f8", "#fcf1d4", "#fbe2dd"),
)
DARK = Theme(
    window="#24282e",
    base="#191c21",
    text="#e4e7eb",
    faint="#a0a8b3",
    rule="#414852",
    accent="#2a7fbf",
    selection="#25496a",
    data="#aab2bd",
    series=(
        "#56b4e9",
        "#f0863c",
        "#2fc79b",
        "#e394c0",
        "#f0e442",
        "#8d9dff",
        "#c39be0",
        "#e69f00",
        "#c49c94",
        "#d9d9d9",
    ),
    tints=("#203445", "#463a18", "#4d2622"),
)


def current() -> Theme:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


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
        role.Link: theme.series[0],
        role.PlaceholderText: theme.faint,
    }
    for part, colour in colours.items():
        palette.setColor(part, QColor(colour))
    dimmed = QColor(theme.text)
    dimmed.setAlphaF(0.4)
    for part in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, part, dimmed)
    return palette


def _style_sheet(theme: Theme) -> str:
    plain, warning, error = theme.tints
    return (
        (_dark_outlines(theme) if theme is DARK else "")
        + f"""
        QLabel[look="title"] {{ font-size: 15pt; font-weight: 600; }}
        QLabel[look="heading"] {{ font-weight: 600; }}
        QLabel[look="faint"] {{ color: {theme.faint}; }}
        QLabel[look="placeholder"] {{ color: {theme.faint}; background: {theme.base};
            padding: 60px; }}
        QPushButton[look="primary"] {{ background: {theme.accent}; color: white; font-weight: 600;
            border: 1px solid {theme.accent}; border-radius: 3px; padding: 4px 14px; }}
        QPushButton[look="primary"]:focus, QPushButton[look="primary"]:hover {{
            border-color: {theme.text}; }}
        QPushButton[look="primary"]:disabled {{ background: {theme.rule}; color: {theme.faint};
            border-color: {theme.rule}; }}
        QPushButton[look="card"] {{ background: {theme.base}; border: 1px solid {theme.rule};
            border-radius: 6px; padding: 10px 14px; text-align: left; }}
        QPushButton[look="link"] {{ color: {theme.series[0]}; border: 1px solid transparent;
            padding: 3px 0; text-align: left; }}
        QPushButton[look="card"]:hover, QPushButton[look="card"]:focus,
        QPushButton[look="link"]:focus {{ border-color: {theme.accent}; }}
        QPushButton[look="link"]:hover {{ text-decoration: underline; }}
        QLineEdit[look="wrong"] {{ background: {error}; border: 1px solid {theme.series[1]}; }}
        QFrame[look="info"] {{ background: {plain}; border-radius: 4px; }}
        QFrame[look="warning"] {{ background: {warning}; border-radius: 4px; }}
        QFrame[look="error"] {{ background: {error}; border-radius: 4px; }}
        QProgressBar {{ border: none; background: {theme.rule}; border-radius: 3px; }}
        QProgressBar::chunk {{ background: {theme.accent}; border-radius: 3px; }}
    """
    )


def _dark_outlines(theme: Theme) -> str:
    """Fusion outlines these in a shade darker than the window, which is then lost."""
    return f"""
        QCheckBox::indicator:unchecked, QListView::indicator:unchecked {{ width: 12px;
            height: 12px; background: {theme.base}; border: 1px solid {theme.faint}; }}
        QCheckBox::indicator:unchecked:disabled {{ border-color: {theme.rule}; }}
        QLineEdit {{ border: 1px solid {theme.rule}; border-radius: 2px; padding: 2px 1px;
            background: {theme.base}; }}
        QLineEdit:focus {{ border-color: {theme.series[0]}; }}
        QAbstractSpinBox QLineEdit, QTableView QLineEdit {{ border: none; padding: 0; }}
        QTableView {{ gridline-color: {theme.rule}; }}
        QTabBar::tab:!selected {{ color: {theme.faint}; }}
        QSlider::groove:horizontal {{ height: 4px; background: {theme.rule}; border-radius: 2px; }}
        QSlider::handle:horizontal {{ width: 12px; margin: -5px 0; background: {theme.faint};
            border-radius: 3px; }}
        QSlider::handle:horizontal:focus {{ background: {theme.series[0]}; }}
        QSlider::handle:horizontal:disabled {{ background: {theme.rule}; }}
    """
