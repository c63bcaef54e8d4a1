// Sorts and searches the ships. Users' text only ever becomes textContent.
//
// A ship is its place in the order of risk, from 0. The data has:
//   identifiers: columns with a text for each ship;
//   kinds: for each ship, which of the distinct kinds of ship it is;
//   columns: each with its distinct texts in sorting order, and for each kind the index of its text.
"use strict";

const PAGE = 50;
const data = JSON.parse(document.getElementById("ship-data").textContent);
const list = document.getElementById("ship-list");
const search = document.getElementById("search");
const details = document.getElementById("details");
const previous = document.getElementById("previous");
const next = document.getElementById("next");
const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });
const everyShip = data.kinds.map((_, ship) => ship);

const rankColumn = {
  header: "Rank",
  style: "right",
  text: (ship) => count(ship + 1),
  compare: (one, other) => one - other,
};
const columns = [rankColumn, ...data.identifiers.map(identifierColumn), ...data.columns.map(sharedColumn)];

let sortedBy = rankColumn;
let descending = false;
let sorted = everyShip;
let found = everyShip;
let start = 0;
let searchTexts = null;

function identifierColumn({ header, texts }) {
  return {
    header,
    style: "name",
    searched: true,
    text: (ship) => texts[ship],
    compare: (one, other) => collator.compare(texts[one], texts[other]),
  };
}

function sharedColumn({ header, style, texts, cells }) {
  const index = (ship) => cells[data.kinds[ship]];
  return {
    header,
    style,
    searched: !style.includes("right"),
    text: (ship) => texts[index(ship)],
    compare: (one, other) => index(one) - index(other),
  };
}

function count(number) {
  return number.toLocaleString("en");
}

// Without letter case or accents.
function folded(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

function searchText(ship) {
  const texts = columns.filter((column) => column.searched).map((column) => column.text(ship));
  return folded(texts.join("\n"));
}

function applySearch() {
  const wanted = folded(search.value.trim());
  found = sorted;
  if (wanted) {
    searchTexts = searchTexts || everyShip.map(searchText);
    found = sorted.filter((ship) => searchTexts[ship].includes(wanted));
  }
  turnTo(0);
}

function sortBy(column) {
  descending = column === sortedBy && !descending;
  sortedBy = column;
  const sign = descending ? -1 : 1;
  sorted = [...everyShip].sort((one, other) => sign * column.compare(one, other));
  markSorted();
  applySearch();
}

function markSorted() {
  for (const column of columns) {
    column.heading.removeAttribute("aria-sort");
  }
  sortedBy.heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
}

function turnTo(first) {
  start = first;
  const shown = found.slice(start, start + PAGE);
  list.querySelector("tbody").replaceChildren(...shown.map(row));
  previous.disabled = start === 0;
  next.disabled = start + PAGE >= found.length;
  document.getElementById("status").textContent = statusText(shown.length);
}

function statusText(shown) {
  if (!shown) {
    return `No match among the ${count(everyShip.length)} listed`;
  }
  return `${count(start + 1)} to ${count(start + shown)} of ${count(found.length)}`;
}

function element(tag, text, style = "") {
  const made = document.createElement(tag);
  made.textContent = text;
  made.className = style;
  return made;
}

function row(ship) {
  const made = document.createElement("tr");
  made.append(...columns.map((column) => element("td", column.text(ship), column.style)));
  return made;
}

for (const column of columns) {
  const button = element("button", column.header);
  button.addEventListener("click", () => sortBy(column));
  column.heading = element("th", "", column.style);
  column.heading.append(button);
  list.querySelector("thead tr").append(column.heading);
}
search.addEventListener("input", applySearch);
details.addEventListener("change", () => list.classList.toggle("detailed", details.checked));
previous.addEventListener("click", () => turnTo(start - PAGE));
next.addEventListener("click", () => turnTo(start + PAGE));
markSorted();
applySearch();
list.hidden = false;
document.getElementById("printed-ships").classList.add("print-only");
