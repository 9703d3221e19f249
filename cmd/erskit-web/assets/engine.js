// Engine runs one job at a time in a worker. Hashing cannot be interrupted, so a
// job is cancelled by ending its worker and starting another.
class Engine {
  #worker = null;
  #ready = null;
  #job = null;

  constructor(source, program, listener) {
    this.sourceURL = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    this.program = program;
    this.listener = listener;
  }

  start() {
    const worker = new Worker(this.sourceURL);
    this.#worker = worker;
    this.#ready = new Promise((resolve) => {
      worker.onerror = (event) => this.#fail(worker, event.message ?? "its worker did not start");
      worker.onmessage = ({ data }) => {
        if (worker !== this.#worker) {
          return;
        }
        if (data.version) {
          this.listener.ready(data.version);
          resolve();
        } else if (data.progress) {
          this.listener.progress(data.progress);
        } else if (data.failure) {
          this.#fail(worker, data.failure);
        } else {
          this.#finish(data);
        }
      };
    });
    worker.postMessage(this.program);
  }

  // run gives the worker's reply, or null if the job was cancelled. It cancels any job before it.
  run(verb, files) {
    this.cancel();
    if (!this.#worker) {
      this.start();
    }
    return new Promise((resolve) => {
      const job = { resolve, isSent: false };
      this.#job = job;
      this.#ready.then(() => {
        if (job === this.#job) {
          job.isSent = true;
          this.#worker.postMessage({ verb, files });
        }
      });
    });
  }

  cancel() {
    if (this.#job?.isSent) {
      this.#worker.terminate();
      this.start();
    }
    this.#finish(null);
  }

  #finish(reply) {
    this.#job?.resolve(reply);
    this.#job = null;
  }

  #fail(worker, cause) {
    if (worker !== this.#worker) {
      return;
    }
    worker.terminate();
    this.#worker = null;
    this.#finish(null);
    this.listener.failure(cause);
  }
}
