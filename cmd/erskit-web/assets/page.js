// The list of files, and the controls. Each entry has:
//   file    the browser's File
//   origin  the id of the control that brought it
//   chosen  the role that the user gave it, or ""
//   sorted  the role and note that the program gave it, or null until it has
let entries = [];

const roleOf = (entry) => entry.chosen || entry.sorted?.role || "";

const engine = new Engine(element("worker").textContent, element("program").textContent, {
  ready(version) {
    element("version").textContent = version;
  },
  progress({ doing, done, total }) {
    element("doing").textContent = doing;
    if (total > 0) {
      element("progress").value = done / total;
    }
  },
  failure: showFailure,
});

let jobsUnderWay = 0;

function showWork(status) {
  const isBusy = jobsUnderWay > 0;
  element("status").textContent = status;
  element("doing").textContent = "";
  element("progress").removeAttribute("value");
  element("progress").hidden = !isBusy;
  element("cancel").hidden = !isBusy;
}

// work gives the program's reply, or null if the job did not come to its end.
async function work(verb, status, role = roleOf) {
  jobsUnderWay++;
  showWork(status);
  try {
    return await engine.run(verb, entries.map((entry) => ({ file: entry.file, role: role(entry) })));
  } catch (error) {
    showFailure(String(error));
    return null;
  } finally {
    jobsUnderWay--;
    if (jobsUnderWay === 0) {
      showWork("");
    }
  }
}

function sizeInWords(bytes) {
  const units = ["bytes", "kB", "MB", "GB", "TB"];
  const power = Math.min(Math.floor((String(bytes).length - 1) / 3), units.length - 1);
  return `${(bytes / 1000 ** power).toFixed(power > 0 ? 1 : 0)} ${units[power]}`;
}

function newRow(entry) {
  const row = element("row").content.firstElementChild.cloneNode(true);
  const name = plain(entry.file.name);
  row.querySelector(".name").textContent = name;
  row.querySelector(".size").textContent = sizeInWords(entry.file.size);
  const menu = row.querySelector("select");
  menu.setAttribute("aria-label", `Use ${name} as`);
  menu.onchange = () => choose(entry, menu.value);
  const remove = row.querySelector("button");
  remove.setAttribute("aria-label", `Remove ${name}`);
  remove.onclick = () => {
    setEntries(entries.filter((other) => other !== entry));
    element("verify").focus();
  };
  return row;
}

// showRoles changes the rows in place, so that the keyboard's focus stays.
function showRoles() {
  for (const entry of entries) {
    entry.row.querySelector("select").value = roleOf(entry);
    entry.row.querySelector(".note").textContent = entry.chosen ? "" : entry.sorted?.note ?? "";
  }
}

// sorting is the sort that is under way or was last. It gives whether it came to its end.
let sorting = Promise.resolve(true);

async function sort() {
  if (entries.every(roleOf)) {
    return true;
  }
  const sortedEntries = entries;
  const reply = await work("sort", "Sorting the files…", (entry) => entry.chosen);
  if (!reply || sortedEntries !== entries) {
    return false;
  }
  reply.sorted.forEach((sorted, i) => {
    entries[i].sorted = sorted;
  });
  showRoles();
  element("status").textContent = "Check what each file is used as, then verify.";
  return true;
}

// An answer is about the files as they were, so any change takes it away.
function filesChanged() {
  engine.cancel();
  clearResult();
  showRoles();
  sorting = sort();
}

function setEntries(list) {
  entries = list;
  for (const entry of entries) {
    entry.sorted = null;
    entry.row ??= newRow(entry);
  }
  element("files").replaceChildren(...entries.map((entry) => entry.row));
  element("clear").hidden = entries.length === 0;
  document.body.classList.toggle("filled", entries.length > 0);
  filesChanged();
}

function choose(entry, role) {
  for (const other of entries) {
    if (role === "proof" && roleOf(other) === "proof") {
      other.chosen = "unused";
    }
  }
  entry.chosen = role;
  filesChanged();
}

// add keeps no sample, whose certificate must not vouch for anybody's own evidence.
// A control for one role replaces what it brought before.
function add(files, origin, chosen = "") {
  const isReplaced = (entry) => entry.origin === "sample" || (chosen !== "" && entry.origin === origin);
  const kept = entries.filter((entry) => !isReplaced(entry));
  for (const entry of kept) {
    if (chosen === "proof" && entry.chosen === "proof") {
      entry.chosen = "";
    }
  }
  setEntries([...kept, ...Array.from(files, (file) => ({ file, origin, chosen }))]);
}

async function verify() {
  clearResult();
  if (jobsUnderWay === 0) {
    sorting = sort(); // the last one may have been cancelled
  }
  const awaited = sorting;
  if (!(await awaited) || awaited !== sorting) {
    return;
  }
  const reply = await work("verify", "Verifying…");
  if (reply) {
    showAnswer(reply.answer, reply.content);
  }
}

async function convert() {
  const reply = await work("convert", "Converting…");
  if (reply) {
    showConversion(reply.conversion, reply.content);
  }
}

function loadSample() {
  const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const samples = JSON.parse(element("samples").textContent);
  entries = [];
  add(samples.map(({ name, content }) => new File([bytesOf(content)], name)), "sample");
  verify();
}

for (const [id, role] of [["any", ""], ["proof", "proof"], ["data", "data"], ["trust", "trust"]]) {
  element(id).onchange = (event) => {
    add(event.target.files, id, role);
    event.target.value = ""; // so that the same file can be chosen again
  };
}

element("verify").onclick = verify;
element("convert").onclick = convert;
element("sample").onclick = loadSample;
element("print").onclick = () => print();
element("clear").onclick = () => {
  setEntries([]);
  element("any").focus();
};
element("cancel").onclick = () => {
  engine.cancel();
  element("verify").focus();
  setTimeout(() => showWork("Cancelled.")); // after the job has cleared its own status
};

document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  const hasFolder = Array.from(event.dataTransfer.items).some((item) => item.webkitGetAsEntry()?.isDirectory);
  if (hasFolder) {
    element("status").textContent = "Nothing was added, because this page takes no folders. Open the folder, and drop its files.";
    element("status").scrollIntoView({ block: "nearest" });
  } else if (event.dataTransfer.files.length > 0) {
    add(event.dataTransfer.files, "any");
  }
};

engine.start();
