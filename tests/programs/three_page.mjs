// Runs in the browser, for run_in_three.js.
import * as THREE from 'three';
import {GLTFLoader} from '/three/examples/jsm/loaders/GLTFLoader.js';

const side = 16;
const renderer = new THREE.WebGLRenderer({preserveDrawingBuffer: true});
renderer.setSize(side, side);

// The colours in the left and right halves of the unit square, before a blue background. Under the
// full light a matt surface shows its own colour.
function coloursOf(model, light) {
    const scene = new THREE.Scene().add(model, new THREE.AmbientLight(0xffffff, light * Math.PI));
    scene.background = new THREE.Color(0x0000ff);
    renderer.render(scene, new THREE.OrthographicCamera(0, 1, 1, 0, -1, 1));
    const gl = renderer.getContext();
    return [side / 4, 3 * side / 4].map((x) => {
        const pixel = new Uint8Array(4);
        gl.readPixels(x, side / 2, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
        return [...pixel.slice(0, 3)];
    });
}

function positionsAt(model, clip, seconds) {
    const mixer = new THREE.AnimationMixer(model);
    mixer.clipAction(clip).play();
    mixer.update(seconds);
    model.updateMatrixWorld(true);
    const positions = [];
    model.traverse((node) => {
        for (let i = 0; node.isMesh && i < node.geometry.attributes.position.count; ++i)
            positions.push(node.localToWorld(node.getVertexPosition(i, new THREE.Vector3())).toArray());
    });
    return positions;
}

async function sightOf(name) {
    const {scene, animations} = await new GLTFLoader().loadAsync(`/models/${name}`);
    return {
        lit: coloursOf(scene, 1),
        dark: coloursOf(scene, 0),
        posed: animations.map((clip) => positionsAt(scene, clip, 0.3)),
    };
}

const sights = {};
for (const name of await (await fetch('/models')).json())
    sights[name] = await sightOf(name).catch((error) => ({error: error.message}));
await fetch('/', {method: 'POST', body: JSON.stringify(sights)});
