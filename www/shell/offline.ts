// Installs the service worker, and tells the user when a newer release is ready.

import { notify } from "./notices.ts";

/** Where service workers are denied, the page simply needs the network. */
export async function keepOffline(): Promise<void> {
  const release = document.documentElement.dataset.release;
  try {
    const { serviceWorker } = navigator;
    const introduce = (): void => serviceWorker.controller?.postMessage(release);
    serviceWorker.onmessage = ({ data: current }: MessageEvent<string>): void => {
      if (current === release) return;
      notify("release", "A new release of Menagerie is ready. Your drafts will stay.", {
        actions: { Reload: () => location.reload() },
      });
    };
    serviceWorker.addEventListener("controllerchange", introduce);
    introduce();
    const registration = await serviceWorker.register("service-worker.js");
    await registration.update();
  } catch {}
}
