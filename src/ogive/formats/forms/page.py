"""A form as one HTML page that needs no server and can reach no network."""

import base64
import hashlib
import html
import json
from dataclasses import asdict
from pathlib import Path
from string import Template

from ogive.formats.forms.form import RATIONALE, Form

_SCRIPTS = ("sketch.js", "form.js")


def page_of(form: Form, templates: Path) -> bytes:
    """Users' text travels as JSON, which the script puts on the page only as text."""

    def read(name: str) -> str:
        return (templates / name).read_text(encoding="utf-8")

    script = "\n".join(map(read, _SCRIPTS))
    content = json.dumps({**asdict(form), "rationale": RATIONALE})
    page = Template(read("form.html")).substitute(
        title=html.escape(f"{form.title or 'Questions'} for {form.expert}"),
        style=read("form.css"),
        content=content.replace("<", "\\u003c"),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return page.encode("utf-8", errors="replace")
