// Opens a page from the disk in headless Chromium, and prints a line for each step.
// Usage: node run_in_page.js PAGE.html STEP...
// A step is `light` or `dark`, a .png to save the window in, or JavaScript whose value is printed
// as JSON. An exception in the page, or a request for anything but data, is a failure.
const fs = require('fs');
const {pathToFileURL} = require('url');
const {startChromium} = require('./chromium.js');

const [file, ...steps] = process.argv.slice(2);
const url = pathToFileURL(file).href;
const browser = startChromium('about:blank', () => {});
const waiting = new Map();  // By a request's number, or an event's name.
const faults = [];

function receive({id, method, params, result, error}) {
    if (error) faults.push(error.message);
    if (method === 'Runtime.exceptionThrown') faults.push(JSON.stringify(params.exceptionDetails));
    if (method === 'Network.requestWillBeSent') {
        const wanted = params.request.url;
        if (wanted !== url && !wanted.startsWith('data:')) faults.push(`a request for ${wanted}`);
    }
    waiting.get(id ?? method)?.(result);
}

let unread = '';
browser.stdio[4].setEncoding('utf8').on('data', (text) => {
    const messages = (unread + text).split('\0');
    unread = messages.pop();
    for (const message of messages) receive(JSON.parse(message));
});

const answerTo = (key) => new Promise((resolve) => waiting.set(key, resolve));
let sessionId;
let requests = 0;
function send(method, params = {}) {
    browser.stdio[3].write(`${JSON.stringify({id: ++requests, sessionId, method, params})}\0`);
    return answerTo(requests);
}

async function evaluate(expression) {
    const {result, exceptionDetails} =
        await send('Runtime.evaluate', {expression, awaitPromise: true, returnByValue: true});
    if (exceptionDetails) faults.push(result.description);
    return result.value;
}

async function take(step) {
    if (step === 'light' || step === 'dark') {
        await send('Emulation.setEmulatedMedia', {features: [{name: 'prefers-color-scheme', value: step}]});
        await evaluate('new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))');
    } else if (step.endsWith('.png')) {
        fs.writeFileSync(step, (await send('Page.captureScreenshot')).data, 'base64');
    } else {
        console.log(JSON.stringify(await evaluate(step)));
    }
}

async function main() {
    const {targetId} = await send('Target.createTarget', {url: 'about:blank'});
    ({sessionId} = await send('Target.attachToTarget', {targetId, flatten: true}));
    for (const domain of ['Page', 'Runtime', 'Network']) await send(`${domain}.enable`);
    await send('Emulation.setDeviceMetricsOverride',
               {width: 1240, height: 760, deviceScaleFactor: 1, mobile: false});
    await Promise.all([answerTo('Page.loadEventFired'), send('Page.navigate', {url})]);
    for (const step of steps) await take(step);
    for (const fault of faults) console.error(fault);
    process.exitCode = faults.length > 0 ? 1 : 0;
}

process.exitCode = 1;
setTimeout(() => browser.kill(), 180_000).unref();
main().finally(() => browser.kill());
