from driver import LEFT
from PySide6.QtCore import QPoint, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest


def follow(manual, words):
    text = manual.text
    cursor = text.document().find(words)
    cursor.setPosition(cursor.selectionStart())
    text.setTextCursor(cursor)
    QTest.mouseClick(text.viewport(), LEFT, pos=text.cursorRect().center() + QPoint(4, 0))
    return manual.contents.currentItem().text()


def test_the_manual_shows_pictures_and_follows_links_to_the_methods_and_back(app):
    app.trigger("manual")
    manual = app.window.menus.manual
    text = manual.text
    assert manual.contents.currentItem().text() == "Getting started"
    picture = text.document().resource(
        QTextDocument.ResourceType.ImageResource, QUrl("images/start.png")
    )
    assert 600 < picture.deviceIndependentSize().width() < text.viewport().width()

    manual.open_at("refresh")
    assert "Option" in text.toPlainText()
    manual.open_at("arrivals")
    assert follow(manual, "The methods") == "Methods: arrivals"
    assert follow(manual, "Arrivals that vary") == "Arrivals that vary with time"
    manual.open_at("input")
    assert follow(manual, "data page") == "Opening data"
    assert text.cursorForPosition(QPoint(30, 10)).block().text() == "Prepare a column"
    manual.close()
