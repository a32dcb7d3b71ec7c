// Browsers refuse web workers on file:// pages, so the offline copy runs its search in a frame.
if (location.protocol === "file:") {
  window.IFrameWorker = window.Worker = class extends EventTarget {
    constructor(address) {
      super();
      const frame = document.createElement("iframe");
      frame.hidden = true;
      document.body.append(frame);
      const scope = frame.contentWindow;
      const load = (src) =>
        new Promise((onload, onerror) => {
          const script = scope.document.createElement("script");
          scope.document.head.append(Object.assign(script, { src, onload, onerror }));
        });
      scope.importScripts = async (...addresses) => {
        for (const each of addresses) await load(each);
      };
      scope.postMessage = (data) => this.dispatchEvent(new MessageEvent("message", { data }));
      const ready = load(new URL(address, location.href).href);
      this.postMessage = (data) =>
        ready.then(() => scope.dispatchEvent(new MessageEvent("message", { data })));
    }
  };
}
