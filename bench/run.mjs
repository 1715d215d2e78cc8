// Runs the rows in bench/rows/, or those named, and prints a Markdown table.
// A row exports `async function* measure(bench)`, which yields what `compare` returns.
import { readdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { Argument, InvalidArgumentError, program } from 'commander';
import { Workbench } from './workbench.mjs';

const ROWS = readdirSync(new URL('rows/', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Expected a whole number above 0.');
  return Number(text);
}

program
  .name('npm run bench --')
  .addArgument(new Argument('[rows...]', 'the rows to measure, else all').choices(ROWS))
  .option(
    '--products <count>',
    'the size of the generated catalog; some rows also use a tenth and ten times',
    count,
    100_000,
  )
  .option('--feed <file>', 'a JSON Lines feed to use in its place, where a row can')
  .option(
    '--events <count>',
    'generated events to learn first, in the rows gateway, restart and learning',
    count,
  )
  .option('--postgres <url>', 'for the row orders: a server without TLS, on which it may create databases')
  .option('--against <folder>', 'for the row orders: another checkout of Storegraph, built')
  .option('--chart <file>', 'for the row client-page: where to draw its figures, as SVG')
  .option('--rounds <count>', 'how often each contender is measured', count, 3)
  .parse();

const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;
console.log(`${machine}. Medians, with the lowest and highest round.\n`);
console.log('| Measure | Storegraph | Beside | Ratio |\n| --- | --- | --- | --- |');

const bench = new Workbench(program.opts());
try {
  for (const name of program.args.length > 0 ? program.args : ROWS) {
    const { measure } = await import(`./rows/${name}.mjs`);
    for await (const cells of measure(bench)) console.log(`| ${cells.join(' | ')} |`);
    await bench.stopServers();
  }
} finally {
  await bench.close();
}
