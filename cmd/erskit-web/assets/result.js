// What the page shows of a result. Names and messages are only ever set as text.

const element = (id) => document.getElementById(id);

function setItems(list, texts) {
  list.replaceChildren();
  for (const text of texts ?? []) {
    list.appendChild(document.createElement("li")).textContent = text;
  }
}

// offer makes a link save the content under the name. Without a name it hides the link.
function offer(link, name, content) {
  URL.revokeObjectURL(link.href);
  link.removeAttribute("href");
  link.hidden = !name;
  if (name) {
    link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
    link.download = name;
  }
}

// The report is a whole document. A shadow root keeps its style apart from the page's,
// and lets it print across sheets, which a frame would not.
const reportRoot = element("report").attachShadow({ mode: "open" });

function showReport(content) {
  const report = new DOMParser().parseFromString(new TextDecoder().decode(content), "text/html");
  for (const heading of report.querySelectorAll("h1")) {
    heading.setAttribute("aria-level", "2");
  }
  const ownStyle = element("report-style").content.cloneNode(true);
  reportRoot.replaceChildren(...report.querySelectorAll("style"), ownStyle, report.body);
  element("report").hidden = false;
}

function clearResult() {
  element("verdict").textContent = "";
  element("answer").hidden = true;
  element("conversion").hidden = true;
  element("report").hidden = true;
  reportRoot.replaceChildren();
  offer(element("save"));
  offer(element("download"));
}

function showAnswer(answer, report) {
  element("sentence").textContent = answer.sentence;
  setItems(element("notes"), answer.notes);
  element("detail").textContent = answer.detail ? `In technical terms: ${answer.detail}` : "";
  element("actions").hidden = !answer.reportName;
  element("convert").hidden = !answer.mayConvert;
  offer(element("save"), answer.reportName, report);
  if (answer.reportName) {
    showReport(report);
  }
  element("verdict").textContent = answer.verdict;
  element("answer").className = answer.verdict;
  element("answer").hidden = false;
  element("answer").focus();
}

function showConversion(conversion, content) {
  element("method").textContent = conversion.sentence;
  setItems(element("warnings"), conversion.warnings?.map((text) => `Warning: ${text}`));
  element("download").textContent = `Download ${plain(conversion.name ?? "")}`;
  offer(element("download"), conversion.name, content);
  element("conversion").hidden = false;
  element("conversion").focus();
}

function showFailure(cause) {
  clearResult();
  showAnswer({
    verdict: "unreadable",
    sentence: "Nothing could be checked, because the program did not run in this browser.",
    notes: ["Try again in a current version of Chrome, Edge or Firefox."],
    detail: cause,
  });
}

// plain replaces the characters with which a name could disguise itself.
function plain(name) {
  return name.replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\uFFFD");
}
