// The panel that lists one place's values. Text only ever enters it as text nodes.

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function tableRow(name, lines, mapped) {
  const value = element("td", ...(lines.length ? lines : ["–"]).map((line) => element("div", say(line))));
  const row = element("tr", element("th", say(name)), value);
  row.classList.toggle("mapped", mapped);
  return row;
}

/** What the map shows comes first, with how far it can be trusted. */
function fieldTable(caption, fields, row, theme) {
  const rank = (field) => [theme.status, theme.value].indexOf(field.name);
  const rows = [...fields].sort((a, b) => rank(b) - rank(a)).map((field) => {
    const made = tableRow(field.label, field.shown[field.index[row]], field.name === theme.value);
    made.dataset.field = field.name;
    return made;
  });
  return element("table", element("caption", caption), ...rows);
}

/** A coarsened square has no values of its own, only its look in each theme. */
function squareTable(place, mapped) {
  const rows = data.themes.map((theme) => {
    const painted = theme.painted[place];
    const lines = [theme.looks[painted & LOOK].label];
    if (painted & DOUBTFUL) lines.push(data.words.doubtful);
    if (painted & BORROWED) lines.push(data.words.borrowed);
    return tableRow(theme.title, lines, theme === mapped);
  });
  return element("table", element("caption", say(data.words.square)), ...rows);
}

function describe(place, theme) {
  if (place < 0) return [element("p", say(data.words.noCell))];
  if (!data.cells) return [squareTable(place, theme)];
  const caption = `${say(data.words.meshCode)} ${codes[place]}`;
  const holes = data.boreholes?.place.flatMap((at, hole) => (at === place ? [hole] : [])) ?? [];
  return [
    fieldTable(caption, data.cells.fields, place, theme),
    ...holes.map((hole) => fieldTable(say(data.words.borehole), data.boreholes.fields, hole, theme)),
  ];
}
