"""The form for one input's prior, in the user's terms."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.posterior import opinions
from ogive.core.posterior.belief import ELICITED, KINDS, Belief
from ogive.core.posterior.subject import Subject
from ogive.core.wording import number, parse_number
from ogive.gui.widgets.basics import Choice, boxed, label, row
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.form import Form
from ogive.gui.widgets.slider import EditSlider
from ogive.gui.widgets.typed import parse_range
from ogive.gui.workspace import Workspace
from ogive.project.edits import Edit
from ogive.project.posterior import basis
from ogive.project.posterior.edits import believing
from ogive.project.posterior.families import with_starting_families
from ogive.project.state import Input
from ogive.views.posterior import beliefs

_FIRST_WORTH = 5.0
WIDTHS = 38, 12
"""Of the page's forms and of their titles, in digits."""


class BeliefForm(Form):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._subject: Subject
        self._curves: dict[str, Distribution | None] = {}
        field = partial(Field, workspace)
        self.kind = Choice("Unsure of", self._set_kind)
        self.blocks = Choice("Evidence is", lambda: self.resample(self.blocks.value))
        self.source = Choice(
            "Opinion’s curve", lambda: self._opine(self._curves[self.source.value])
        )
        self.mean = field(
            "Opinion’s mean",
            lambda text: self._reshape(parse_number(text), None),
            "What you would have guessed before seeing the data",
        )
        self.sd = field(
            "Opinion’s sd",
            lambda text: self._reshape(self._subject.opinion.moments().mean, parse_number(text)),
            "Of single values, not of the mean",
        )
        self.worth = field(
            "Worth",
            self._set_worth,
            "How many observations the opinion counts as. With 0 the data speak alone (a "
            "noninformative prior)",
        )
        self.range = field(
            "Range of the mean",
            self._set_range,
            "Two numbers between which you are 90% sure that the mean lies",
        )
        self.range.setPlaceholderText("low  high (90% sure)")
        self.slider = EditSlider(workspace, "Weight of opinion", 0.01, self._weighing)
        self._heading = label("Your opinion, apart from the data", "heading")
        self._worth_row = boxed(row(self.worth, "observations"))
        self._weight = label()
        for choice in (self.source, self.blocks):
            choice.setSizeAdjustPolicy(
                Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
        self.lay_out(
            [
                ("Unsure of", self.kind),
                ("Evidence is", self.blocks),
                ("", self._heading),
                ("Start from", self.source),
                ("Mean", self.mean),
                ("Spread (sd)", self.sd),
                ("Counts as", self._worth_row),
                ("Mean lies in", self.range),
                ("", self._weight),
                ("", self.slider),
            ],
            *WIDTHS,
        )

    def show_input(self, item: Input) -> None:
        project = self._workspace.project
        self._subject = subject = basis.subject_of(project, item)
        belief, moments = subject.belief, subject.opinion.moments()
        self.kind.offer(((kind, *KINDS[kind]) for kind in subject.kinds), subject.kind)
        self._offer_curves(item)
        for field, value in (
            (self.mean, moments.mean),
            (self.sd, moments.sd),
            (self.worth, belief.worth),
        ):
            field.show_text(number(value), item.id)
        self.range.show_text("", item.id)
        if weight := beliefs.opinion_weight(subject):
            self._weight.setText(weight.text)
            self.slider.subject = item.id
            self.slider.show_value(weight.share, 0, 0.95)
        fields = beliefs.belief_fields(subject)
        shown: list[QWidget] = [self.kind]
        if subject.kind != "known" and (blocks := beliefs.block_options(project, item)):
            self.blocks.offer(blocks, belief.blocks or "")
            shown.append(self.blocks)
        if fields.range:
            shown.append(self.range)
        if fields.opinion:
            shown += [self._heading, self.source, self.mean, self.sd, self._worth_row]
        if fields.weight:
            shown += [self._weight, self.slider]
        self.show_only(shown)

    def resample(self, column: str) -> None:
        self._set("choose what is resampled", blocks=column or None)

    def _offer_curves(self, item: Input) -> None:
        options = beliefs.opinion_curves(self._workspace.project, item)
        self._curves = {option.key: option.curve for option in options}
        present = next(option for option in options if option.curve == item.belief.opinion)
        self.source.offer(((option.key, option.text) for option in options), present.key)

    def _changed(self, **changes: Any) -> Belief:
        """An input without data is uncertain just while its opinion has some worth."""
        belief, subject = replace(self._subject.belief, **changes), self._subject
        if subject.sample or changes.get("kind") in ELICITED:
            return belief
        if "kind" in changes:
            return replace(belief, worth=belief.worth or _FIRST_WORTH)
        uncertain = subject.kinds[1] if subject.kind == "known" else subject.kind
        return replace(belief, kind=uncertain if belief.worth else "known")

    def _set(self, step: str, **changes: Any) -> bool:
        return self._workspace.edit(step, believing(self._subject.key, self._changed(**changes)))

    def _set_kind(self) -> None:
        subject = self._subject
        item = self._workspace.project.input(subject.name)
        belief = with_starting_families(self._changed(kind=self.kind.value), item, subject)
        self._workspace.edit("choose what is uncertain", believing(subject.key, belief))

    def _opine(self, curve: Distribution | None) -> bool:
        return self._set(
            "change the opinion", opinion=curve, worth=self._subject.belief.worth or _FIRST_WORTH
        )

    def _reshape(self, mean: float, sd: float | None) -> bool:
        return self._opine(opinions.with_moments(self._subject.opinion, mean, sd))

    def _set_worth(self, text: str) -> bool:
        if not 0 <= (worth := parse_number(text)) <= 1e9:
            raise OgiveError("An opinion’s worth must be from 0 to a billion observations.")
        return self._set("change the opinion’s worth", worth=worth)

    def _set_range(self, text: str) -> bool:
        opinion, worth = opinions.from_range(self._subject.opinion, *parse_range(text))
        return self._set("say how sure the mean is", opinion=opinion, worth=worth)

    def _weighing(self, weight: float) -> Edit:
        size = self._subject.sample.size if self._subject.sample else 0
        return believing(self._subject.key, self._changed(worth=size * weight / (1 - weight)))
