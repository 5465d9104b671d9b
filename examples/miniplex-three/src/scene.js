import { DirectionalLight, HemisphereLight, PerspectiveCamera, Scene, WebGLRenderer } from 'three';

export const HALF_WIDTH = 24;
export const HALF_HEIGHT = 15;

export const scene = new Scene();
const sun = new DirectionalLight(0xffffff, 1.8);
sun.position.set(-3, 8, 6);
scene.add(sun, new HemisphereLight(0xffffff, 0x305080, 1.6));

export const camera = new PerspectiveCamera(40);
export const renderer = new WebGLRenderer({ antialias: true, alpha: true });
document.body.prepend(renderer.domElement);

function resize() {
  camera.aspect = window.innerWidth / window.innerHeight;
  camera.position.z = 3 * Math.max(HALF_HEIGHT, HALF_WIDTH / camera.aspect);
  camera.updateProjectionMatrix();
  renderer.setPixelRatio(window.devicePixelRatio);
  renderer.setSize(window.innerWidth, window.innerHeight);
}
window.addEventListener('resize', resize);
resize();
