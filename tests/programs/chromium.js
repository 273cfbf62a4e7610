// Starts headless Chromium with a profile of its own. Its DevTools protocol is on pipes 3 and 4.
const {spawn} = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');

exports.startChromium = (url, onExit) => {
    const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'rigmill-chromium-'));
    const flags = [
        '--headless', '--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--no-first-run',
        '--disable-quic', '--disable-background-networking', '--disable-component-update',
        '--disable-sync', '--remote-debugging-pipe', `--user-data-dir=${profile}`,
    ];
    if (process.getuid?.() === 0) flags.push('--no-sandbox');  // It will not start as root with one.
    const stdio = ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'];
    return spawn('chromium', [...flags, url], {stdio}).on('close', () => {
        // Its child processes may still be writing there. Unlike rmSync, a retry of rm starts afresh.
        fs.rm(profile, {recursive: true, force: true, maxRetries: 10}, () => onExit());
    });
};
