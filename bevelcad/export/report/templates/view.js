// The pair in mesh: one pitch of each member, drawn once for every tooth, and the core of one that has holes.
(() => {
  "use strict";
  const scene = JSON.parse(document.getElementById("scene").textContent);
  const canvas = document.querySelector("#view canvas");
  const pause = document.getElementById("pause");
  const closeUp = document.getElementById("close-up");
  const gl = canvas.getContext("webgl", { preserveDrawingBuffer: true }); // kept, so that the view prints
  if (!gl) return;

  const PINION_SPEED = 0.45; // radians a second
  const PERSPECTIVE = 1 / 6; // the pair's radius over its distance from the eye
  const COLOURS = { pinion: [0.86, 0.6, 0.27], gear: [0.5, 0.61, 0.74] };
  const VERTEX = `
    attribute vec3 point, normal;
    uniform mat3 rotation, camera;
    uniform vec3 origin;
    uniform vec4 lens;
    uniform vec2 turn, shift;
    varying vec3 facing;
    void main() {
      mat3 placed = rotation * mat3(turn, 0, -turn.y, turn.x, 0, 0, 0, 1);
      vec3 seen = camera * (placed * point + origin) * lens.w;
      facing = camera * placed * normal;
      float away = 1.0 - seen.z * lens.z;
      gl_Position = vec4((seen.xy - shift * away) * lens.xy, -0.3 * seen.z, away);
    }`;
  const FRAGMENT = `
    precision mediump float;
    uniform vec3 colour;
    varying vec3 facing;
    void main() {
      vec3 n = normalize(facing), key = normalize(vec3(-0.45, 0.7, 0.55)), fill = normalize(vec3(0.8, -0.1, 0.5));
      float light = 0.3 + 0.1 * n.y + 0.62 * max(dot(n, key), 0.0) + 0.25 * max(dot(n, fill), 0.0);
      float gleam = pow(max(dot(n, normalize(key + vec3(0, 0, 1))), 0.0), 36.0);
      gl_FragColor = vec4(colour * light + 0.3 * gleam, 1);
    }`;

  const unpack = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const hull = new Float32Array(unpack(scene.hull).buffer);
  const view = { azimuth: 1.95, elevation: 0.55, zoom: 1, close: false, gearTurn: 0 };
  let running = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let program, members, visible = true, requested = false, lastTime = null;

  function offer(available) {
    canvas.hidden = document.querySelector("#view figcaption").hidden = !available;
    document.getElementById("no-view").hidden = available;
  }

  function upload(target, base64) {
    const bytes = unpack(base64);
    const buffer = gl.createBuffer();
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, bytes, gl.STATIC_DRAW);
    return { buffer, length: bytes.length };
  }

  function prepare() {
    program = gl.createProgram();
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX], [gl.FRAGMENT_SHADER, FRAGMENT]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
    gl.useProgram(program);
    gl.enable(gl.DEPTH_TEST);
    members = ["pinion", "gear"].map((name) => ({
      ...scene[name],
      colour: COLOURS[name],
      meshes: [scene[name], ...scene[name].more].map((mesh) => ({
        copies: mesh.copies,
        points: upload(gl.ARRAY_BUFFER, mesh.points),
        normals: upload(gl.ARRAY_BUFFER, mesh.normals),
        triangles: upload(gl.ELEMENT_ARRAY_BUFFER, mesh.triangles),
      })),
    }));
    offer(true);
    redraw();
  }

  // By columns. The gear's teeth face -Z, so that is up.
  function camera() {
    const [ca, sa] = [Math.cos(view.azimuth), Math.sin(view.azimuth)];
    const [ce, se] = [Math.cos(view.elevation), Math.sin(view.elevation)];
    return [sa, -se * ca, ce * ca, -ca, -se * sa, ce * sa, 0, -ce, -se];
  }

  // The middle and the size of the whole pair's picture, in units of its radius.
  function extent(axes) {
    const xs = [], ys = [];
    for (let at = 0; at < hull.length; at += 3) {
      const point = scene.centre.map((value, axis) => (hull[at + axis] - value) / scene.radius);
      const [x, y, z] = [0, 1, 2].map((row) => point.reduce((sum, value, axis) => sum + value * axes[3 * axis + row], 0));
      xs.push(x / (1 - z * PERSPECTIVE));
      ys.push(y / (1 - z * PERSPECTIVE));
    }
    const ends = [xs, ys].map((values) => [Math.min(...values), Math.max(...values)]);
    return { middle: ends.map(([low, high]) => (low + high) / 2), span: ends.map(([low, high]) => high - low) };
  }

  function bind(name, { buffer }, kind) {
    const location = gl.getAttribLocation(program, name);
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, 3, kind, kind === gl.BYTE, 0, 0);
  }

  function draw() {
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const uniform = (name) => gl.getUniformLocation(program, name);
    const target = view.close ? scene.mesh : scene.centre;
    const axes = camera();
    const { middle, span } = view.close ? { middle: [0, 0], span: [0.65, 0.65] } : extent(axes);
    const size = view.zoom * 1.8 * Math.min(width / span[0], height / span[1]);
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(uniform("camera"), false, axes);
    gl.uniform2fv(uniform("shift"), middle);
    gl.uniform4f(uniform("lens"), size / width, size / height, PERSPECTIVE, 1 / scene.radius);
    const turn = uniform("turn");
    for (const member of members) {
      gl.uniformMatrix3fv(uniform("rotation"), false, member.rotation);
      gl.uniform3fv(uniform("origin"), member.origin.map((value, axis) => value - target[axis]));
      gl.uniform3fv(uniform("colour"), member.colour);
      const first = (member.turn + member.rate * view.gearTurn) % (2 * Math.PI);
      for (const mesh of member.meshes) {
        bind("point", mesh.points, gl.FLOAT);
        bind("normal", mesh.normals, gl.BYTE);
        gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, mesh.triangles.buffer);
        for (let copy = 0; copy < mesh.copies; copy++) {
          const angle = first + 2 * Math.PI * copy / mesh.copies;
          gl.uniform2f(turn, Math.cos(angle), Math.sin(angle));
          gl.drawElements(gl.TRIANGLES, mesh.triangles.length / 2, gl.UNSIGNED_SHORT, 0);
        }
      }
    }
  }

  function frame(time) {
    requested = false;
    if (gl.isContextLost()) return;
    const turning = running && visible;
    if (turning && lastTime !== null) {
      view.gearTurn += Math.min(time - lastTime, 200) / 1000 * PINION_SPEED / Math.abs(scene.pinion.rate);
    }
    lastTime = turning ? time : null;
    draw();
    if (turning) redraw();
  }

  function redraw() {
    pause.textContent = running ? "Pause" : "Turn";
    closeUp.textContent = view.close ? "Whole pair" : "Close-up";
    if (!requested) requestAnimationFrame(frame);
    requested = true;
  }

  function orbit(right, down) {
    view.azimuth += right;
    view.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, view.elevation + down));
    redraw();
  }

  function zoom(factor) {
    view.zoom = Math.max(0.4, Math.min(12, view.zoom * factor));
    redraw();
  }

  let held = null;
  canvas.addEventListener("pointerdown", (event) => {
    held = event;
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("lostpointercapture", () => { held = null; });
  canvas.addEventListener("pointermove", (event) => {
    if (held?.pointerId !== event.pointerId) return;
    orbit((event.clientX - held.clientX) / 150, (event.clientY - held.clientY) / 150);
    held = event;
  });
  canvas.addEventListener("wheel", (event) => {
    if (document.activeElement !== canvas) return; // or scrolling down the page would stop at the view
    event.preventDefault();
    zoom(Math.exp(-Math.sign(event.deltaY) / 8));
  }, { passive: false });
  canvas.addEventListener("keydown", (event) => {
    const action = {
      ArrowLeft: () => orbit(-0.1, 0), ArrowRight: () => orbit(0.1, 0),
      ArrowUp: () => orbit(0, -0.1), ArrowDown: () => orbit(0, 0.1),
      "+": () => zoom(1.2), "-": () => zoom(1 / 1.2),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  pause.addEventListener("click", () => { running = !running; redraw(); });
  closeUp.addEventListener("click", () => { view.close = !view.close; view.zoom = 1; redraw(); });
  canvas.addEventListener("webglcontextlost", (event) => { event.preventDefault(); offer(false); });
  canvas.addEventListener("webglcontextrestored", prepare);

  prepare();
  new ResizeObserver(redraw).observe(canvas);
  new IntersectionObserver((entries) => { visible = entries.at(-1).isIntersecting; redraw(); }).observe(canvas);
})();
