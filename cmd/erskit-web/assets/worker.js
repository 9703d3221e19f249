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

// fromAscii85 reads five digits for every four bytes. "z" is four zero bytes, "~" stands
// for the digit "<", and a short group at the end is filled up with the highest digit.
function fromAscii85(text) {
  const digits = text.replaceAll("z", "!!!!!").replaceAll("~", "<");
  const filling = (5 - (digits.length % 5)) % 5;
  const codes = new TextEncoder().encode(digits + "u".repeat(filling));
  const bytes = new DataView(new ArrayBuffer((codes.length / 5) * 4));
  const lowestDigit = "!".charCodeAt(0);
  for (let group = 0; group < codes.length / 5; group++) {
    let value = 0;
    for (let i = 0; i < 5; i++) {
      value = value * 85 + codes[group * 5 + i] - lowestDigit;
    }
    bytes.setUint32(group * 4, value);
  }
  return new Uint8Array(bytes.buffer, 0, bytes.byteLength - filling);
}

async function unpack(text) {
  const packed = fromAscii85(text);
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
