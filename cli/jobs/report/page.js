// Shows a report's data. Whatever comes from it enters the page as text, never as markup.
'use strict';

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId('data').textContent);
const cardsAtATime = 96;  // More are made as they scroll into view, so a long report stays quick.

function element(tag, className, ...children) {
    const made = document.createElement(tag);
    if (className) made.className = className;
    for (const child of children.flat()) if (child) made.append(child);
    return made;
}

const number = new Intl.NumberFormat('en').format;
const counted = (count, noun) => `${number(count)}\u00a0${noun}${count === 1 ? '' : 's'}`;
const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);

function sizeText(bytes) {
    const power = [1e3, 1e6, 1e9].filter((step) => bytes >= step).length;
    return `${(bytes / 1e3 ** power).toFixed(power ? 1 : 0)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

const sizeChange = (before, after) => `${sizeText(before)} → ${sizeText(after)}`;
const bytesWritten = (entry) => sum(entry.outputs, (output) => output.bytes);
const hasFailed = (entry) => entry.status === 'failed';
const hasWarnings = (entry) =>
    !hasFailed(entry) && entry.findings.some((finding) => finding.level !== 'note');

const states = [
    {name: 'All', holds: () => true},
    {name: 'Failed', tone: 'error', holds: hasFailed},
    {name: 'With warnings', tone: 'warning', holds: hasWarnings},
    {name: 'Clean', tone: 'good', holds: (entry) => !hasFailed(entry) && !hasWarnings(entry)},
    {name: 'Animated', holds: (entry) => entry.model?.clips.length > 0},
    {name: 'Up to date', tone: 'note', holds: (entry) => entry.status === 'up_to_date'},
];

// The greatest comes first.
const orders = {
    listed: () => 0,
    findings: (entry) => entry.findings.length,
    triangles: (entry) => entry.model?.triangles ?? 0,
    size: bytesWritten,
};

const searchText = new Map(report.models.map((entry) => [entry, [
    entry.label,
    ...entry.outputs.map((output) => output.file),
    ...[...entry.model?.clips ?? [], ...entry.model?.textures ?? []].map((part) => part.name),
    ...entry.findings.map((finding) => `${finding.rule} ${finding.message}`),
].join('\n').toLowerCase()]));

const view = {state: states[0], rule: null, matches: []};

// Parts of cards and of the details

const chip = (tone, text) => element('span', `chip ${tone}`, text);
const figure = (name, value, tone) =>
    element('div', tone, element('dt', '', name), element('dd', '', value));

function pictureOf(entry) {
    if (entry.picture)
        return Object.assign(element('img', 'picture'), {src: entry.picture, alt: ''});
    return hasFailed(entry) ? element('div', 'picture error', entry.findings.at(-1).message)
                            : element('div', 'picture', 'No picture');
}

function headingOf(entry, className) {
    const path = entry.input || entry.label;
    const start = Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1;
    const folder = path.slice(0, start);
    const within = folder.startsWith(`${report.title}/`) ? folder.slice(report.title.length + 1) : folder;
    return [element('h3', className, path.slice(start)),
            element('p', `faint folder ${className}`, element('bdi', '', within || '\u00a0'))];
}

function countsOf({triangles, clips}) {
    return [counted(triangles, 'triangle'), clips.length > 0 && counted(clips.length, 'clip')]
        .filter(Boolean).join(' · ');
}

function sizesOf(entry) {
    if (entry.outputs.length === 0) return `${sizeText(entry.bytes_read)}, nothing written`;
    return entry.input ? sizeChange(entry.bytes_read, bytesWritten(entry)) : sizeText(bytesWritten(entry));
}

function cardOf(entry) {
    const levels = new Map(entry.findings.map((finding) => [finding.rule, finding.level]));
    const card = element(
        'article', hasFailed(entry) ? 'card failed' : 'card', pictureOf(entry),
        element('div', 'text', headingOf(entry, 'line'),
                entry.model && element('p', 'faint', countsOf(entry.model)),
                element('p', 'faint', sizesOf(entry)),
                element('div', 'chips', hasFailed(entry) && chip('error', 'failed'),
                        entry.status === 'up_to_date' && chip('good', 'up to date'),
                        [...levels].map(([rule, level]) => chip(level, rule)))));
    card.title = entry.label;
    card.tabIndex = 0;
    card.onclick = () => showDetails(entry);
    card.onkeydown = (event) => {
        if (event.key !== 'Enter') return;
        event.preventDefault();  // Or the key would go on to press the Close button.
        showDetails(entry);
    };
    return card;
}

// The details of one model

function placeOf({file, line, column, offset}) {
    if (line > 0) return [file, line, column].filter(Boolean).join(':');
    return offset === undefined ? file : `${file}:0x${offset.toString(16)}`;
}

function findingRow(finding) {
    const times = finding.count > 1 ? ` (${finding.count} times)` : '';
    return [element('div', '', finding.message + times, element('p', 'faint', finding.hint),
                    element('p', 'faint', placeOf(finding))),
            chip(finding.level, finding.rule)];
}

function section(title, items, rowOf) {
    if (!items?.length) return null;
    const rows = items.map((item) => element('li', '', rowOf(item).map((cell) => element('div', '', cell))));
    return element('section', '', element('h2', '', title), element('ul', '', rows));
}

function showDetails(entry) {
    const dialog = byId('details');
    const close = element('button', '', 'Close');
    close.onclick = () => dialog.close();
    const figures = ['triangles', 'vertices', 'meshes', 'materials', 'nodes', 'bones', 'morph_targets']
        .filter((key) => entry.model?.[key] > 0)
        .map((key) => figure(key.replace('_', ' '), number(entry.model[key])));
    dialog.replaceChildren(element(
        'div', '',
        element('div', 'heading', element('div', '', headingOf(entry, '')), close),
        element('div', 'overview', pictureOf(entry),
                element('dl', 'figures', figures, figure('size', sizesOf(entry)))),
        section('Findings', entry.findings, findingRow),
        section('Clips', entry.model?.clips,
                (clip) => [clip.name || '(no name)', `${Number(clip.seconds?.toPrecision(3))} s`]),
        section('Textures', entry.model?.textures, (texture) =>
            [texture.name || '(no name)', texture.found ? chip('good', 'found') : chip('warning', 'missing')]),
        section('Outputs', entry.outputs, (output) => [output.file, sizeText(output.bytes)])));
    dialog.showModal();
}

// Choosing what is shown

function showMore() {
    const shown = byId('cards').childElementCount;
    byId('cards').append(...view.matches.slice(shown, shown + cardsAtATime).map(cardOf));
    byId('more').hidden = shown + cardsAtATime >= view.matches.length;
}

function explainRule(rule) {
    const box = byId('explanation');
    box.hidden = !rule;
    if (!rule) return;
    const withCode = (text) => text.split('`').map((part, i) => i % 2 ? element('code', '', part) : part);
    box.className = rule.level;
    box.replaceChildren(
        element('strong', '', withCode(rule.summary)), '. ', ...withCode(rule.explanation),
        rule.flags.length > 0 ? element('span', '', ' What helps: ', element('code', '', rule.flags.join(', '))) : '');
}

function refresh() {
    const words = byId('search').value.toLowerCase().split(/\s+/);
    const rank = orders[byId('order').value];
    view.matches = report.models
        .filter(view.state.holds)
        .filter((entry) => !view.rule || entry.findings.some(({rule}) => rule === view.rule.rule))
        .filter((entry) => words.every((word) => searchText.get(entry).includes(word)))
        .sort((a, b) => hasFailed(b) - hasFailed(a) || rank(b) - rank(a));
    for (const button of document.querySelectorAll('.choices button'))
        button.setAttribute('aria-pressed', [view.state.name, view.rule?.rule].includes(button.value));
    byId('count').textContent = `${number(view.matches.length)} of ${number(report.models.length)}`;
    byId('empty').hidden = view.matches.length > 0;
    explainRule(view.rule);
    byId('cards').replaceChildren();
    showMore();
    scrollTo(0, 0);
}

function addChoice(list, name, tone, count, choose) {
    const button = element('button', tone, element('span', 'line', name), element('span', 'faint', number(count)));
    button.value = name;
    button.onclick = () => {
        choose();
        refresh();
    };
    byId(list).append(button);
}

function showChoices() {
    for (const state of states) {
        const count = report.models.filter(state.holds).length;
        if (count > 0) addChoice('states', state.name, state.tone, count, () => view.state = state);
    }
    for (const rule of report.rules)
        addChoice('rules', rule.rule, rule.level, rule.models,
                  () => view.rule = view.rule === rule ? null : rule);
    if (report.rules.length === 0) byId('rules').append(element('p', 'faint', 'None'));
}

function showTotals() {
    document.title = `${report.title} – rigmill report`;
    byId('title').textContent = report.title;
    byId('version').textContent = report.rigmill;
    const written = report.models.filter((entry) => !hasFailed(entry));
    const failed = report.models.length - written.length;
    const total = (valueOf) => number(sum(written, (entry) => entry.model ? valueOf(entry.model) : 0));
    byId('totals').append(
        figure('models', number(report.models.length)),
        figure('failed', number(failed), failed > 0 ? 'error' : ''),
        figure('triangles', total((model) => model.triangles)),
        figure('clips', total((model) => model.clips.length)),
        figure('read → written', sizeChange(sum(written, (entry) => entry.bytes_read), sum(written, bytesWritten))));
}

function showPassedOver() {
    const box = byId('passed');
    box.hidden = report.passed_over.length === 0;
    box.firstElementChild.textContent = `${counted(report.passed_over.length, 'file')} passed over`;
    box.lastElementChild.textContent =
        report.passed_over.map(({file, reason}) => `${file}: ${reason}`).join('\n');
}

function followTheme() {
    const dark = matchMedia('(prefers-color-scheme: dark)');
    const classes = document.documentElement.classList;
    dark.onchange = () => classes.toggle('dark', dark.matches);
    dark.onchange();
    byId('theme').onclick = () => classes.toggle('dark');
}

followTheme();
showTotals();
showChoices();
showPassedOver();
refresh();
byId('search').oninput = byId('order').onchange = refresh;
byId('more').onclick = showMore;
byId('details').onclick = ({target, currentTarget}) => target === currentTarget && target.close();
new IntersectionObserver((changes) => changes.at(-1).isIntersecting && showMore(), {rootMargin: '600px'})
    .observe(byId('more'));
