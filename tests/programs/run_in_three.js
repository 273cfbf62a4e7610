// Shows every .glb file of a folder to three.js in headless Chromium, and prints as JSON what
// three_page.mjs saw of each.
// Usage: node run_in_three.js THREE_PACKAGE_FOLDER FOLDER
const fs = require('fs');
const http = require('http');
const path = require('path');
const {startChromium} = require('./chromium.js');

const [threeFolder, folder] = process.argv.slice(2);
const page = `<!doctype html>
<script type="importmap">{"imports": {"three": "/three/build/three.module.js"}}</script>
<script type="module" src="/page.mjs"></script>`;

function contentsOf(url) {
    const [, top, ...rest] = url.split('/');
    if (top === '') return ['text/html', page];
    if (top === 'page.mjs')
        return ['text/javascript', fs.readFileSync(path.join(__dirname, 'three_page.mjs'))];
    if (top === 'three')
        return ['text/javascript', fs.readFileSync(path.join(threeFolder, ...rest))];
    if (top === 'models' && rest.length > 0)
        return ['model/gltf-binary', fs.readFileSync(path.join(folder, ...rest))];
    const models = fs.readdirSync(folder).filter((name) => name.endsWith('.glb'));
    return ['application/json', JSON.stringify(models)];
}

let browser;
process.exitCode = 1;
const server = http.createServer((request, response) => {
    if (request.method === 'GET') {
        const [type, body] = contentsOf(new URL(request.url, 'http://localhost').pathname);
        response.setHeader('content-type', type).end(body);
        return;
    }
    request.pipe(process.stdout);
    request.on('end', () => {
        process.exitCode = 0;
        response.end();
        browser.kill();
    });
});
server.listen(0, '127.0.0.1', () => {
    browser = startChromium(`http://127.0.0.1:${server.address().port}/`, () => server.close());
    setTimeout(() => browser.kill(), 180_000).unref();
});
