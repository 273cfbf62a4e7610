// Runs the Khronos validator on every .glb and .gltf file below a folder, in one process.
// Prints a line for each error, then a summary, and exits 1 if there was any.
// Usage: node validate_gltf.js VALIDATOR_PACKAGE_FOLDER FOLDER
const fs = require('fs');
const path = require('path');

const [validatorFolder, folder] = process.argv.slice(2);
const validator = require(path.resolve(validatorFolder));

function modelsBelow(parent) {
    return fs.readdirSync(parent, {withFileTypes: true}).flatMap((entry) => {
        const file = path.join(parent, entry.name);
        if (entry.isDirectory()) return modelsBelow(file);
        return /\.(glb|gltf)$/.test(file) ? [file] : [];
    });
}

async function errorsIn(file) {
    const report = await validator.validateBytes(new Uint8Array(fs.readFileSync(file)), {
        maxIssues: 0,
        externalResourceFunction: async (uri) =>
            new Uint8Array(fs.readFileSync(path.resolve(path.dirname(file), decodeURIComponent(uri)))),
    });
    return report.issues.messages.filter((message) => message.severity === 0);
}

async function main() {
    const files = modelsBelow(folder);
    let count = 0;
    for (const file of files) {
        const errors = await errorsIn(file);
        for (const {code, pointer, message} of errors.slice(0, 5))
            console.log(`${file}: ${code} at ${pointer}: ${message}`);
        count += errors.length;
    }
    console.log(`${files.length} files, ${count} errors`);
    process.exitCode = count === 0 ? 0 : 1;
}

main();
