import { Command } from 'commander';
import { defaultScope } from '../../shared/channels/channels.js';
import { openCatalog } from '../../subgraphs/commerce/catalog/catalog.js';
import { type HistoryReport, importHistory } from '../../subgraphs/commerce/events/import-history.js';
import { requireStore, withStore } from '../store.js';
import { requestedView } from './catalog-view.js';
import { sourceFor } from './import.js';
import { type StoreFlags, storeCommand } from './store-command.js';

interface EventsFlags extends StoreFlags {
  readonly catalog?: string;
  readonly json?: boolean;
}

function describe({ events, added, unknown }: HistoryReport): string {
  const figure = (count: number) => count.toLocaleString('en-US');
  const sentences = [
    `Events learnt: ${figure(added)}.`,
    added < events && `Imported before, and skipped: ${figure(events - added)}.`,
    unknown > 0 && `For products that the catalog does not show: ${figure(unknown)}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

async function importEvents(file: string, flags: EventsFlags): Promise<void> {
  requireStore(flags);
  const report = await withStore(flags, async (store) => {
    const catalogView = requestedView(await openCatalog(store), defaultScope(store.config), flags);
    return importHistory(store, catalogView, sourceFor(file));
  });
  console.log(flags.json ? JSON.stringify(report) : describe(report));
}

export function eventsCommand(): Command {
  return new Command('events')
    .description("teach search from shoppers' past events")
    .addCommand(
      storeCommand('import')
        .description('load past clicks, cart events and orders')
        .argument('<file>', 'JSON Lines, optionally gzipped; - is standard input')
        .option('--catalog <name>', "the catalog, in place of the default channel's")
        .option('--json', 'print the report as one JSON object')
        .action(importEvents),
    );
}
