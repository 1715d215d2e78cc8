import { messageOf, StoregraphError } from '../../../shared/errors.js';
import { asFeedError } from '../../../shared/feeds/errors.js';
import { decode } from '../../../shared/feeds/formats/decode.js';
import { unpack } from '../../../shared/feeds/formats/unpack.js';
import type { FeedSettings } from '../../../shared/feeds/settings.js';
import type { FeedSource } from '../../../shared/feeds/source.js';
import { parseInput } from '../../../shared/http/input.js';
import { type PastEvent, pastEvent } from './event.js';

const MAX_LINE_LENGTH = 1_000_000;
const ONE_A_LINE = 'History is JSON Lines, with one event on each line.';

export interface HistoryLine {
  readonly text: string;
  readonly event: PastEvent;
}

function parseLine(text: string, place: string): PastEvent {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new StoregraphError('BAD_USER_INPUT', `${place} is not JSON (${messageOf(error)}). ${ONE_A_LINE}`);
  }
  return parseInput(pastEvent, value, place);
}

/** Unpacked and decoded as a feed is. */
async function* textOf(source: FeedSource, settings: FeedSettings): AsyncGenerator<string> {
  try {
    yield* decode(unpack(source.open(), settings), { settings, warn() {} });
    yield '\n';
  } catch (error) {
    throw new StoregraphError('BAD_USER_INPUT', asFeedError(error).message);
  }
}

/** The events of a JSON Lines file, some at a time. It throws at the first bad line. */
export async function* readHistory(
  source: FeedSource,
  settings: FeedSettings,
): AsyncGenerator<HistoryLine[]> {
  let [unfinished, number] = ['', 0];
  const place = () => `Line ${number} of ${source.name}`;
  for await (const chunk of textOf(source, settings)) {
    const lines = (unfinished + chunk).split('\n');
    unfinished = lines.pop() ?? '';
    yield lines.flatMap((line) => {
      number++;
      const text = line.trim();
      return text === '' ? [] : { text, event: parseLine(text, place()) };
    });
    if (unfinished.length <= MAX_LINE_LENGTH) continue;
    number++;
    throw new StoregraphError(
      'LIMIT_EXCEEDED',
      `${place()} has over ${MAX_LINE_LENGTH} characters. ${ONE_A_LINE}`,
    );
  }
}
