const byId = (id) => document.getElementById(id);
const dataOf = (id) => JSON.parse(byId(id).textContent);
const page = document.documentElement;
const filters = byId('filters');
let viewer;
let wantedLine;

function setTheme(theme) {
  page.dataset.theme = theme;
  byId('theme').textContent = theme === 'dark' ? 'Light theme' : 'Dark theme';
  viewer?.setAttribute('theme', theme);
}

function applyFilters() {
  const chosen = new window.FormData(filters);
  const cards = [...document.querySelectorAll('.finding')];
  for (const card of cards)
    card.hidden = !['kind', 'confidence'].every((name) => chosen.getAll(name).includes(card.dataset[name]));
  byId('shown').textContent = `${cards.filter((card) => !card.hidden).length} of ${cards.length} shown`;
}

function startViewer() {
  document.head.append(Object.assign(document.createElement('script'), { textContent: dataOf('viewer') }));
  viewer = document.createElement('mutation-test-report-app');
  viewer.setAttribute('theme', page.dataset.theme);
  viewer.addEventListener('theme-changed', ({ detail }) => setTheme(detail.theme));
  viewer.report = dataOf('report');
  byId('source').append(viewer);
}

/** The viewer has no route to a line, and draws a file over several frames. */
function scrollToLine(line, framesLeft = 60) {
  const view = viewer.shadowRoot?.querySelector('mte-mutant-view');
  const row = view?.shadowRoot?.querySelector('mte-file')?.shadowRoot?.querySelectorAll('tr.line')[line - 1];
  if (row) {
    row.scrollIntoView({ block: 'center' });
    row.animate({ background: ['#e3b34199', 'transparent'] }, 2500);
  } else if (framesLeft > 0) window.requestAnimationFrame(() => scrollToLine(line, framesLeft - 1));
}

function reveal(card) {
  if (card.hidden) {
    filters.reset();
    applyFilters();
  }
  card.open = true;
  card.querySelector('summary').focus();
  card.scrollIntoView();
}

function route() {
  const { hash } = window.location;
  const isSource = /^#(mutant|test)/.test(hash) && byId('viewer') !== null;
  byId('overview').hidden = isSource;
  byId('source').hidden = !isSource;
  document.querySelectorAll('nav a').forEach((link, index) => (link.ariaCurrent = String(index === Number(isSource))));
  if (isSource && !viewer) startViewer();
  if (isSource && wantedLine) window.setTimeout(scrollToLine, 50, wantedLine);
  wantedLine = undefined;
  const card = /^#finding-\d+$/.test(hash) && byId(hash.slice(1));
  if (card) reveal(card);
}

byId('theme').addEventListener('click', () => setTheme(page.dataset.theme === 'dark' ? 'light' : 'dark'));
byId('overview').addEventListener('click', ({ target }) => {
  const link = target.closest('a');
  wantedLine = Number(link?.dataset.line);
  if (link?.hash === window.location.hash) route();
});
filters?.addEventListener('change', applyFilters);
window.addEventListener('hashchange', route);

setTheme(window.matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');
if (filters) applyFilters();
route();
