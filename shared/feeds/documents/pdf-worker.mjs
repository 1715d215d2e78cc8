// The process behind read-pdf.ts. It is plain JavaScript so that it runs from the source and from the build alike.
// A second thread parses, so that the first is free to watch the memory.
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

const WATCH_MS = 5;

const tidy = (text) =>
  text
    .replace(/(?:[^\S\n]|(?!\n)\p{Cc})+/gu, ' ')
    .replace(/ ?\n ?/g, '\n')
    .trim();

async function textOf(page) {
  const { items } = await page.getTextContent();
  page.cleanup();
  return tidy(items.map(({ str = '', hasEOL }) => (hasEOL ? `${str}\n` : str)).join(''));
}

async function read(bytes) {
  // Held at 1.7 in package.json: later releases need a newer Node.
  const { getDocumentProxy } = await import('unpdf');
  const pdf = await getDocumentProxy(bytes, { verbosity: 0, isEvalSupported: false });
  try {
    const pages = [];
    let length = 0;
    for (let number = 1; number <= pdf.numPages; number++) {
      const text = await textOf(await pdf.getPage(number));
      length += text.length;
      if (length > workerData.maxLength) return { failure: 'TooMuchText' };
      if (text) pages.push(text);
    }
    const { info, metadata } = await pdf.getMetadata();
    return { title: tidy(String(info.Title || metadata?.get('dc:title') || '')), text: pages.join('\n\n') };
  } finally {
    await pdf.loadingTask.destroy();
  }
}

/** A heap limit does not count the buffers that a stream unpacks into, so the resident size is watched instead. */
function supervise(maxLength, maxResidentBytes) {
  const stop = () => process.kill(process.pid, 'SIGKILL');
  const parser = new Worker(new URL(import.meta.url), { workerData: { maxLength } });
  let watch;
  parser.on('error', stop).on('message', (reply) => {
    clearInterval(watch);
    process.send(reply);
  });
  process.on('disconnect', stop).on('message', (bytes) => {
    watch = setInterval(() => process.memoryUsage.rss() > maxResidentBytes && stop(), WATCH_MS);
    const copy = new Uint8Array(bytes);
    parser.postMessage(copy, [copy.buffer]);
  });
}

if (isMainThread) supervise(...process.argv.slice(2).map(Number));
else {
  parentPort.on('message', async (bytes) => {
    parentPort.postMessage(await read(bytes).catch((error) => ({ failure: String(error?.name) })));
  });
}
