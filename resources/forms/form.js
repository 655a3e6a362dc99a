// Builds the page from its content. Text is only ever added as text, never as markup.

const form = JSON.parse(document.getElementById("content").textContent);
const WIDTH = 400, HEIGHT = 190, BASE = 160, MARGIN = 28;
let unsaved = false;

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), {textContent: text, className}));
}

function draw(svg, tag, attributes, text = "") {
  const shape = svg.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = text;
  return shape;
}

// Three digits, or more where the spread is small beside the value.
function readable(value, spread = Math.abs(value)) {
  const extra = Math.floor(Math.log10(Math.abs(value) / spread)) || 0;
  const digits = Math.min(12, 3 + Math.max(0, extra));
  return (value + 0).toLocaleString("en-US", {maximumSignificantDigits: digits});
}

// Gives {value}, {problem}, or neither for a blank.
function parse(typed, name, scale) {
  let text = typed.replace(/\s/g, "").replace("−", "-");
  if (!text) return {};
  const inPercent = text.endsWith("%"), isFraction = scale === "probability" || scale === "shares";
  if (inPercent) text = text.slice(0, -1);
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    const readings = `${text.replace(",", "")} or ${Number(text.replace(",", "."))}`;
    return {problem: `“${text}” could mean ${readings}. Type the one you mean.`};
  }
  const hasThousands = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text);
  text = hasThousands ? text.replaceAll(",", "") : text.replace(",", ".");
  let value = Number(text);
  if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) || Math.abs(value) > 1e50) {
    return {problem: "Type a number alone, such as 2.5."};
  }
  if (name === "confidence") {
    if (inPercent || value > 1) value /= 100;
    return value >= 0.1 && value < 1 ? {value} : {problem: "Give a percentage from 10 to 99, such as 80."};
  }
  if (name.startsWith("chip")) {
    return Number.isInteger(value) && value >= 0 ? {value} : {problem: "Give a whole number of chips."};
  }
  if (inPercent && isFraction) value /= 100;
  if (isFraction && (value < 0 || value > 1)) return {problem: "Give 0 to 1, or a percentage such as 30%."};
  if (["sd", "variance", "width"].includes(name) && value <= 0) return {problem: "This must be above 0."};
  const isCount = scale === "count" && !["mean", "sd", "variance", "width"].includes(name);
  if (isCount && (value < 0 || !Number.isInteger(value))) return {problem: "Give a whole number, 0 or more."};
  return {value};
}

function addField(parent, section, question) {
  const label = add(parent, "label", "", "question");
  const title = add(label, "b", question.label);
  if (question.text) label.append(". " + question.text);
  const line = add(label, "span", "", "answer"), input = add(line, "input");
  input.name = `${section.stamp.id}/${question.key}`;
  input.autocomplete = "off";
  if (question.unit) add(line, "span", question.unit);
  if (question.last) add(line, "span", `${section.last_title}: ${question.last}`, "faint");
  const note = add(label, "span", "", "problem");
  note.setAttribute("aria-live", "polite");
  return {question, name: question.key.split(":").pop(), title, input, note};
}

// The questions that make one curve: the quantity's, or one share's.
function addCurve(parent, section, questions) {
  const pair = add(parent, "div", "", "pair"), left = add(pair, "div"), right = add(pair, "div");
  const fields = questions.map(question => addField(left, section, question));
  const svg = draw(right, "svg", {viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "Your curve"});
  return {fields, svg, readBack: add(right, "p", "", "read-back")};
}

function addSection(main, section, index) {
  const card = add(main, "section"), stamp = section.stamp;
  add(card, "p", `${index + 1} of ${form.sections.length} · round ${stamp.round}`, "faint");
  add(card, "h2", stamp.quantity + (stamp.unit ? ` (${stamp.unit})` : ""));
  for (const [title, text] of [["Definition", section.definition], ["Evidence", section.evidence]]) {
    if (text) add(add(card, "p"), "b", title + ". ").after(text);
  }
  const curves = stamp.parts.map((part, i) => {
    add(card, "h3", part);
    return addCurve(card, section, section.questions.filter(q => q.key.startsWith(i + ":")));
  });
  if (!curves.length) curves.push(addCurve(card, section, section.questions));
  const total = add(card, "p", "", "faint");
  const rationale = add(add(card, "label", form.rationale, "question"), "textarea");
  Object.assign(rationale, {name: `${stamp.id}/rationale`, rows: 3});
  if (section.last_rationale) add(card, "p", "You wrote: " + section.last_rationale, "faint");
  const view = {section, curves, total, rationale, fields: curves.flatMap(curve => curve.fields)};
  card.addEventListener("input", () => {
    unsaved = true;
    update(view);
    showProgress();
  });
  update(view);
  return view;
}

function update(view) {
  const {section, fields} = view, byKey = new Map(fields.map(field => [field.question.key, field]));
  for (const field of fields) {
    const {value, problem} = parse(field.input.value, field.name, section.stamp.scale);
    Object.assign(field, {value, problem});
  }
  for (const rule of section.rules) {
    const lower = byKey.get(rule.lower), upper = byKey.get(rule.upper);
    if (lower.value > upper.value || (lower.value !== undefined && lower.value === upper.value && !rule.may_tie)) {
      const blamed = upper.name === "high" && lower.name !== "low" ? lower : upper;
      blamed.problem ??= `${rule.complaint} You gave ${upper.value} and ${lower.value}.`;
    }
  }
  for (const field of fields) {
    field.note.textContent = field.problem ?? "";
    field.input.setAttribute("aria-invalid", Boolean(field.problem));
  }
  view.isDone = view.curves.map(curve => showCurve(section, curve)).every(Boolean);
  const middles = fields.filter(field => ["0.5", "best", "mode"].includes(field.name));
  const sum = middles.reduce((sofar, field) => sofar + field.value, 0);
  const hasTotal = section.stamp.parts.length && sum;
  view.total.textContent = hasTotal ? `Your middle values add up to ${readable(100 * sum)}%; aim for about 100%.` : "";
}

// Says whether the answers are complete and agree with each other.
function showCurve(section, {fields, svg, readBack}) {
  const {method, scale} = section.stamp, bins = fields.filter(field => field.name.startsWith("chip"));
  const asked = fields.filter(field => !bins.includes(field));
  const answers = Object.fromEntries(asked.filter(f => f.value !== undefined).map(f => [f.name, f.value]));
  nameBins(bins, answers);
  svg.replaceChildren();
  draw(svg, "line", {x1: MARGIN, x2: WIDTH - MARGIN, y1: BASE, y2: BASE});
  readBack.textContent = "";
  const needsLimits = scale === "number" && ["three_point", "pair", "roulette", "moments"].includes(method);
  const isOptional = field => (method === "moments" && field.name === "sd")
    || (!needsLimits && (field.name === "low" || field.name === "high"));
  const chips = bins.map(bin => bin.value ?? 0), say = text => draw(svg, "text", {x: WIDTH / 2, y: 90}, text);
  if (fields.some(field => field.problem)) {
    say("Mend the answer in red to see your curve.");
    return false;
  }
  if (!asked.every(field => field.name in answers || isOptional(field)) || (bins.length && !chips.some(Boolean))) {
    say("Your curve appears here as you answer.");
    return false;
  }
  const sketch = sketchOf(method, scale, answers, chips);
  if (sketch) {
    plot(svg, sketch, scale, statedPoints(answers).map(([, x]) => x));
    readBack.textContent = implications(section, sketch, answers);
  } else {
    say("No sketch fits, but you can still send this.");
  }
  return true;
}

function nameBins(bins, {low, high}) {
  const width = (high - low) / bins.length, edge = i => readable(low + i * width, width);
  bins.forEach((bin, i) => {
    bin.title.textContent = width > 0 ? `Chips on ${edge(i)} to ${edge(i + 1)}` : bin.question.label;
  });
}

function plot(svg, sketch, scale, marks) {
  let from = Math.min(sketch(0.001), ...marks), to = Math.max(sketch(0.99), ...marks), count = 120;
  if (scale === "count") {
    [from, to] = [Math.round(from) - 0.5, Math.round(to) + 0.5];
    count = Math.min(count, to - from);
  }
  if (!(to > from && isFinite(to - from))) return;
  const across = x => MARGIN + (WIDTH - 2 * MARGIN) * (x - from) / (to - from), step = (to - from) / count;
  const below = Array.from({length: count + 1}, (_, i) => chanceBelow(sketch, from + i * step));
  const heights = below.slice(1).map((p, i) => p - below[i]), top = Math.max(...heights);
  const outline = heights.flatMap((height, i) => (scale === "count" ? [i, i + 1] : [i + 0.5]).map(
    at => `L${across(from + at * step)} ${BASE - (BASE - 12) * height / top}`));
  draw(svg, "path", {d: `M${MARGIN} ${BASE}${outline.join("")}L${WIDTH - MARGIN} ${BASE}`});
  for (const x of marks) draw(svg, "circle", {cx: across(x), cy: BASE, r: 4});
  const rough = Math.max((to - from) / 6, scale === "count" ? 1 : 0), power = 10 ** Math.floor(Math.log10(rough));
  const gap = power * [1, 2, 5, 10].find(size => size * power >= rough), first = Math.ceil(from / gap);
  for (let i = 0; i < 8 && (first + i) * gap <= to; i++) {
    draw(svg, "text", {x: across((first + i) * gap), y: BASE + 22}, readable((first + i) * gap, gap));
  }
}

function chanceBelow(sketch, x) {
  let low = 0, high = 1;
  for (let i = 0; i < 30; i++) {
    const middle = (low + high) / 2;
    if (sketch(middle) < x) low = middle;
    else high = middle;
  }
  return low;
}

// What the expert did not say: the tails beyond their answers.
function implications({stamp, noun}, sketch, answers) {
  const isStated = statedPoints(answers).some(([p]) => p < 0.051 || p > 0.949), odds = isStated ? 100 : 20;
  const isCount = stamp.scale === "count", spread = sketch(0.9) - sketch(0.1);
  const value = p => `${readable(isCount ? Math.round(sketch(p)) : sketch(p), spread)} ${stamp.unit}`.trim();
  const often = isCount ? "at most " : "";
  const lead = noun ? `${often}1 ${noun} in ${odds} is` : `there is ${often}1 chance in ${odds} that it is`;
  const under = `, and ${often}1 in ${odds} ${noun ? "is" : "that it is"} under ${value(1 / odds)}`;
  return `By this sketch, ${lead} over ${value(1 - 1 / odds)}` +
    `${isCount && sketch(1 / odds) < 0.5 ? "" : under}. If that seems wrong, change your answers.`;
}

function showProgress(lead = "") {
  const done = views.filter(view => view.isDone).length;
  const wrong = views.filter(view => view.fields.some(field => field.problem)).length;
  const text = `${lead}${done} of ${views.length} answered` + (wrong ? `, ${wrong} to mend` : "");
  document.getElementById("progress").textContent = text;
}

// What cannot be read as a number is sent as it was typed, so that the facilitator is told.
function save() {
  const quantities = views.map(({section, fields, rationale}) => {
    const answers = Object.fromEntries(fields.map(f => [f.question.key, f.value ?? f.input.value]));
    return {...section.stamp, answers: {...answers, rationale: rationale.value}};
  });
  const saved = new Date().toISOString();
  const whole = {ogive_answers: 1, workshop: form.title, expert: form.expert, saved, quantities};
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(whole, null, 1)], {type: "application/json"}));
  link.download = `Answers from ${form.expert}.json`.replace(/[\\/:*?"<>|]/g, "_");
  link.click();
  unsaved = false;
  showProgress(`Send back “${link.download}” from your downloads. `);
}

const main = document.querySelector("main");
main.replaceChildren();
add(main, "h1", form.title || "Your judgement is asked for");
add(main, "p", `For ${form.expert}. ${form.invitation}`);
add(main, "p", "When you have finished, press Save my answers and send back the file that it makes. " +
  "This page sends nothing itself, and forgets your answers when it is closed.");
const views = form.sections.map((section, index) => addSection(main, section, index));
showProgress();
document.querySelector("footer").hidden = false;
document.getElementById("save").addEventListener("click", save);
addEventListener("beforeunload", event => unsaved && event.preventDefault());
