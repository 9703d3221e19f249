// The worker starts the Go program, which then takes over its messages.
// Go's own wasm_exec.js stands before this.

// readPart returns a stretch of a File, or null if the browser cannot read it.
self.readPart = (file, start, end) => {
  try {
    return new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(start, end)));
  } catch {
    return null;
  }
};

self.reply = (json, content) => postMessage({ ...JSON.parse(json), content }, [content.buffer]);

// fromText joins the low seven bits of each character.
function fromText(text) {
  const bytes = new Uint8Array(Math.floor((text.length * 7) / 8));
  let pending = 0; // its low count bits are not yet written
  let count = 0;
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    pending = (pending << 7) | (text.charCodeAt(i) & 0x7f);
    count += 7;
    if (count >= 8) {
      count -= 8;
      bytes[length++] = pending >> count;
    }
  }
  return bytes;
}

async function unpack(text) {
  const packed = fromText(text);
  const stream = new Response(packed).body.pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).arrayBuffer();
}

self.onmessage = async (event) => {
  try {
    const go = new Go();
    const { instance } = await WebAssembly.instantiate(await unpack(event.data), go.importObject);
    await go.run(instance);
    postMessage({ failure: "it ended early, perhaps for lack of memory" });
  } catch (error) {
    postMessage({ failure: String(error) });
  }
};

// The Go program runs within callbacks, so its crash arrives here.
self.onerror = (message) => postMessage({ failure: String(message) });
