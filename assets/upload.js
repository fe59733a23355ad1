// Sends dropped files in chunks, so that neither the tab nor the server holds a whole file.
(function () {
  const CHUNK_BYTES = 8 * 1024 * 1024;
  const set = (id, props) => document.getElementById("drop-zone") && dash_clientside.set_props(id, props);
  const url = (path) => `${alarmwise.root}/_uploads${path}`;
  let running = null;
  let ids = [];

  async function send(method, path, signal, body) {
    const response = await fetch(url(path), { method, signal, body });
    const answer = await response.json().catch(() => ({}));
    if (!response.ok) throw new Error(answer.problem || `The server refused the upload (${response.status}).`);
    return answer;
  }

  function showProgress(file, share) {
    set("upload-step", { children: `Uploading ${file.name}` });
    set("upload-progress", { value: 100 * share });
  }

  async function upload(files) {
    if (!files.length || running) return;
    running = new AbortController();
    const { signal } = running;
    const total = files.reduce((sum, file) => sum + file.size, 0) || 1;
    ids = [];
    let sent = 0;
    set("upload-problem", { hidden: true });
    set("upload-status", { hidden: false });
    try {
      for (const file of files) {
        showProgress(file, sent / total);
        const { id } = await send("POST", `?${new URLSearchParams({ name: file.name, size: file.size })}`);
        ids.push(id);
        for (let offset = 0; offset < file.size; offset += CHUNK_BYTES) {
          const chunk = file.slice(offset, offset + CHUNK_BYTES);
          await send("PUT", `/${id}?offset=${offset}`, signal, chunk);
          sent += chunk.size;
          showProgress(file, sent / total);
        }
      }
      set("uploaded", { data: ids });
    } catch (error) {
      await Promise.allSettled(ids.map((id) => send("DELETE", `/${id}`)));
      const broken = "The upload broke off: the file could not be read, or the server has stopped. Drop it again.";
      if (!signal.aborted) {
        set("upload-problem", { hidden: false, children: error instanceof TypeError ? broken : error.message });
      }
    } finally {
      running = null;
      set("upload-status", { hidden: true });
    }
  }

  // A reload or a closed tab ends this script, but the browser still sends what is kept alive.
  window.addEventListener("pagehide", () => {
    if (!running) return;
    running.abort();
    ids.forEach((id) => fetch(url(`/${id}`), { method: "DELETE", keepalive: true }));
  });

  const picker = Object.assign(document.createElement("input"), { type: "file", multiple: true, hidden: true });
  document.body.append(picker);
  picker.addEventListener("change", () => upload([...picker.files]).then(() => (picker.value = "")));

  document.addEventListener("click", ({ target }) => {
    if (target.closest("#drop-zone")) picker.click();
    if (target.closest("#upload-cancel")) running?.abort();
  });

  // Anywhere on the Data page counts. Elsewhere a stray drop must not replace the app with the file.
  for (const kind of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(kind, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      const zone = document.querySelector("#drop-zone:enabled");
      zone?.classList.toggle("ready", kind === "dragover");
      if (zone && kind === "drop") upload([...event.dataTransfer.files]);
    });
  }
})();
