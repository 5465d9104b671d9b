import { BackgroundTimer } from './timers.js';

/** Whether a server answers at an address. `unknown` means that the page's policy does not let us ask. */
export type ProbeResult = 'up' | 'down' | 'unknown';

/** Asks for an `http:` or `https:` address. Any answer at all counts as `up`. */
export type Probe = (url: string) => Promise<ProbeResult>;

const REQUEST = { method: 'HEAD', mode: 'no-cors', cache: 'no-store' } as const;
const TIMEOUT_MS = 5000;
const WORKER_IDLE_MS = 15_000;

/** The origins that the Content Security Policy has refused. Each further request would log another violation. */
const refusedOrigins = new Set<string>();

const noteRefusal = (blockedUrl: string) => URL.canParse(blockedUrl) && refusedOrigins.add(new URL(blockedUrl).origin);
const onViolation = ({ blockedURI, disposition }: SecurityPolicyViolationEvent) =>
  disposition === 'enforce' && noteRefusal(blockedURI);
const isRefused = (url: string) => refusedOrigins.has(new URL(url).origin);

/** Asks from this thread. In a page, Chromium logs each failure on the console. */
export const probeDirectly: Probe = async (url) => {
  if (isRefused(url)) return 'unknown';
  globalThis.addEventListener?.('securitypolicyviolation', onViolation);
  try {
    await fetch(url, { ...REQUEST, signal: AbortSignal.timeout(TIMEOUT_MS) });
    return 'up';
  } catch {
    return 'down';
  }
};

const WORKER_SOURCE = `
  addEventListener('securitypolicyviolation', (event) => event.disposition === 'enforce' && postMessage(event.blockedURI));
  onmessage = ({ data: url, ports: [port] }) =>
    fetch(url, { ...${JSON.stringify(REQUEST)}, signal: AbortSignal.timeout(${TIMEOUT_MS}) })
      .then(() => port.postMessage('up'), () => port.postMessage('down'));`;

/** A worker that makes the requests. It exists only while a hub is being waited for. */
class ProbeWorker {
  private worker: Worker | undefined;
  private source: string | undefined;
  private isForbidden = false;
  private readonly waiting = new Set<(result: ProbeResult) => void>();
  private readonly idle = new BackgroundTimer(() => this.stop());

  ask(url: string): Promise<ProbeResult> {
    if (this.isForbidden) return Promise.resolve('unknown');
    return new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      const settle = (result: ProbeResult) => {
        this.waiting.delete(settle);
        port1.close();
        resolve(result);
      };
      this.waiting.add(settle);
      port1.onmessage = ({ data }) => settle(data);
      this.idle.set(WORKER_IDLE_MS);
      try {
        this.worker ??= this.start();
        this.worker.postMessage(url, [port2]);
      } catch {
        this.giveUp();
      }
    });
  }

  private start(): Worker {
    this.source ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
    const worker = new Worker(this.source, { name: 'Tickscope is waiting for a hub' });
    worker.onmessage = ({ data }) => noteRefusal(data);
    worker.onerror = () => this.giveUp();
    return worker;
  }

  /** The page's policy forbids the worker, as `worker-src` and Trusted Types can. */
  private giveUp(): void {
    this.isForbidden = true;
    this.stop();
  }

  private stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const settle of this.waiting) settle('unknown');
  }
}

let probeWorker: ProbeWorker | undefined;

/** Asks from a worker, whose failed requests browsers do not log. */
export const probeQuietly: Probe = async (url) => {
  if (typeof document === 'undefined') return probeDirectly(url);
  probeWorker ??= new ProbeWorker();
  return isRefused(url) ? 'unknown' : probeWorker.ask(url);
};
