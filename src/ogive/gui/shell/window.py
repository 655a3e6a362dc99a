"""The main window: sidebar, the current page with its header and its sentence, and the jobs."""

from importlib import import_module

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QWidget

from ogive.gui.background import warmup
from ogive.gui.panels.data import opening
from ogive.gui.panels.labs.pane import LabPane
from ogive.gui.panels.panel import Panel
from ogive.gui.panels.start.page import StartPage
from ogive.gui.shell.autosave import Autosave
from ogive.gui.shell.data_tabs import DataTabs
from ogive.gui.shell.files import Files
from ogive.gui.shell.job_bar import JobBar
from ogive.gui.shell.menus import Menus
from ogive.gui.shell.pages import PAGES, title_of
from ogive.gui.shell.place_list import PlaceList
from ogive.gui.shell.sidebar import Sidebar
from ogive.gui.theme import GAP
from ogive.gui.widgets.basics import boxed, column, fit_only, row, set_look
from ogive.gui.widgets.cards import CARD_MARGINS, PageHeader
from ogive.gui.widgets.fields import commit_typing
from ogive.gui.widgets.message_bar import MessageBar
from ogive.gui.widgets.pacing import Paced
from ogive.gui.widgets.tables import abandon_cells
from ogive.gui.workspace import Workspace

_FIRST_SIZE = QSize(1440, 860)
# A window manager says how thick its frame is only once the window is up, so allow for a thick one.
_FRAME = QSize(16, 48)
_WIDE_ENOUGH_FOR_BOTH = 1640


def _put_on_card(page: Panel) -> None:
    page.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
    page.setContentsMargins(*CARD_MARGINS)
    set_look(page, "card")


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace = Workspace(self)
        self.autosave = Autosave(self.workspace.document)
        self.files = Files(self, self.workspace, self.autosave)
        self.menus = Menus(self, self.workspace, self.files)
        self.sidebar = Sidebar(
            self.workspace, [self.menus.actions[name] for name in ("duplicate", "delete")]
        )
        self.places = PlaceList(self.workspace, self.sidebar)
        self.lab = LabPane(self.workspace, self.files)
        self.lab.toggled.connect(self._share_side)
        self._lab_column = boxed(column(self.places, self.lab, grow=self.lab))
        self.header = PageHeader(JobBar(self.workspace.jobs))
        self.data_tabs = DataTabs(self.workspace)
        self.message_bar = MessageBar()
        self._pages: dict[str, Panel] = {"start": StartPage(self.workspace, self.files)}
        self._stack = QStackedWidget()
        self._stack.addWidget(self._pages["start"])
        self._splitter = QSplitter(childrenCollapsible=False)
        self.numbers = Paced(self._follow_numbers, self)
        self._lay_out()
        self.setAcceptDrops(True)
        self.workspace.changed.connect(self._refresh)
        self.workspace.jobs.changed.connect(self._refresh)
        self.workspace.document.previewed.connect(self._follow)
        self.workspace.leaving.connect(self._stop_typing)
        self.workspace.noticed.connect(self._show_message)
        self._refresh()

    @property
    def page(self) -> Panel:
        name = self.workspace.place.page
        if name not in self._pages:
            warmup.load_numerics()
            module, _, kind = f"ogive.gui.panels.{PAGES[name].panel}".rpartition(".")
            self._pages[name] = getattr(import_module(module), kind)(self.workspace)
            if not self._pages[name].has_own_cards:
                _put_on_card(self._pages[name])
            # Until it is refreshed it shows all its parts at once, which would stretch the window.
            fit_only(None, [self._pages[name]])
            self._stack.addWidget(self._pages[name])
        return self._pages[name]

    def closeEvent(self, event: QCloseEvent) -> None:
        commit_typing()
        if not self.files.may_discard():
            event.ignore()
            return
        self.workspace.jobs.shut_down()
        self.autosave.close()
        QSettings().setValue("geometry", self.saveGeometry())
        QSettings().setValue("splitter", self._splitter.saveState())
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        dropped = event.mimeData()
        for url in dropped.urls():
            if url.isLocalFile():
                self.files.open_path(url.toLocalFile())
        if not dropped.hasUrls():
            opening.open_text(self.workspace, dropped.text())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_side()

    def _share_side(self) -> None:
        """On a small screen a lab takes the sidebar's room, and that becomes a drop-down list."""
        has_lab = not self.lab.isHidden()
        is_tight = has_lab and self.width() < _WIDE_ENOUGH_FOR_BOTH
        self.sidebar.setVisible(not is_tight)
        self.places.setVisible(is_tight)
        self._lab_column.setVisible(has_lab)

    def _lay_out(self) -> None:
        main = QWidget()
        parts = self.header, self.data_tabs, self._stack, self.message_bar
        main.setLayout(column(*parts, grow=self._stack))
        self._splitter.addWidget(self.sidebar)
        self._splitter.addWidget(boxed(row(self._lab_column, main, grow=main)))
        self._share_side()
        self._splitter.setStretchFactor(1, 1)
        self._splitter.setSizes([200, 1100])
        self._splitter.setHandleWidth(GAP)
        self.setCentralWidget(boxed(column(self._splitter, margin=GAP)))
        self.resize((self.screen().availableSize() - _FRAME).boundedTo(_FIRST_SIZE))
        for key, restore in (
            ("geometry", self.restoreGeometry),
            ("splitter", self._splitter.restoreState),
        ):
            if isinstance(state := QSettings().value(key), QByteArray):
                restore(state)

    def _refresh(self) -> None:
        self.numbers.withdraw()
        document = self.workspace.document
        self.setWindowTitle(f"{document.path.stem if document.path else 'Untitled'}[*] – Ogive")
        self.setWindowModified(document.modified)
        self._stack.setCurrentWidget(self.page)
        self.data_tabs.refresh()
        self.page.refresh()
        fit_only(self.page, self._pages.values())
        place = self.workspace.place
        title = title_of(place, document.project)
        self.header.show_page(title, PAGES[place.page].purpose, self.page.primary_button)
        self._show_message()

    def _stop_typing(self) -> None:
        abandon_cells(self)

    def _follow(self) -> None:
        self.page.follow()
        self.numbers.ask()

    def _follow_numbers(self) -> None:
        self.page.follow_numbers()
        self._show_message()

    def _show_message(self) -> None:
        self.message_bar.show_message(message := self.workspace.notice or self.page.sentence())
        self.lab.follow(message.text)
