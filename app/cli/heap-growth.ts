import { setFlagsFromString } from 'node:v8';

const FLAG = 'heap-growing-percent';

/**
 * Where memory is plentiful, V8 lets the heap grow to four times its live size between full collections, which adds
 * hundreds of MiB at unforeseeable times. The flag holds for a whole process, so an embedded server leaves it alone.
 */
export function limitHeapGrowth(): void {
  const isSetAlready = process.execArgv.some((arg) => arg.replaceAll('_', '-').includes(FLAG));
  if (!isSetAlready) setFlagsFromString(`--${FLAG}=50`);
}
