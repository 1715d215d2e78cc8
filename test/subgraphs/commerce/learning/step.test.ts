import { expect, test } from 'vitest';
import { MAX_KEYS, MAX_SUBJECTS } from '../../../../subgraphs/commerce/learning/counts.js';
import { Models } from '../../../../subgraphs/commerce/learning/models.js';
import { isStepDue, queueBatches, takeStep } from '../../../../subgraphs/commerce/learning/step.js';
import { Tally } from '../../../../subgraphs/commerce/learning/tally.js';
import { newShop } from '../../../support/shop.js';

const HOUR = 3_600_000;
const evidence = (weight) => ({ weight, votes: 3, time: Date.now() });

function withModels(work) {
  return newShop().withStore(async ({ database }) => {
    const models = new Models();
    await models.follow(database);
    async function queue(fill) {
      const tally = new Tally('default');
      fill(tally);
      await database.write((db) => queueBatches(db, tally.batches()));
    }
    await work({ database, queue, model: () => models.of('default') });
  });
}

test('queued events change nothing until a step, which comes early only when much is new', () =>
  withModels(async ({ database, queue, model }) => {
    const click = (count) =>
      queue((tally) => {
        for (let n = 0; n < count; n++) tally.addInterest('p', evidence(1));
        tally.addChoice('lamp', 'p', evidence(count));
      });
    await click(100);
    await takeStep(database);
    const { position } = database.changeLog;
    await click(5);
    expect([await isStepDue(database.read, HOUR), await isStepDue(database.read, 0)]).toEqual([false, true]);
    await click(5);
    expect(await isStepDue(database.read, HOUR)).toBe(true);
    expect([database.changeLog.position, model().choices('lamp')[0].weight]).toEqual([
      position,
      expect.closeTo(100, 1),
    ]);

    await Promise.all([takeStep(database), takeStep(database)]);
    expect(database.changeLog.lastBroadChange).toBeGreaterThan(position);
    expect(model().choices('lamp')[0].weight).toBeCloseTo(110, 1);
    expect(await isStepDue(database.read, 0)).toBe(false);
  }));

test('a full table keeps what is common, and a full row has room for a newcomer', () =>
  withModels(async ({ database, queue, model }) => {
    await queue((tally) => {
      for (let n = 0; n < 100; n++) tally.addChoice('lamp', `p${n}`, evidence(200 - n));
      for (let n = 1; n < MAX_SUBJECTS; n++) tally.addChoice(`rare ${n}`, 'p', evidence(1));
    });
    await takeStep(database);
    await queue((tally) => {
      tally.addChoice('lamp', 'newcomer', evidence(1));
      tally.addChoice('desk', 'p', evidence(2));
    });
    await takeStep(database);

    const kept = model()
      .choices('lamp')
      .map(({ productId }) => productId);
    expect(kept).toHaveLength(MAX_KEYS.query);
    expect(kept).toEqual(expect.arrayContaining(['p0', 'newcomer']));
    expect(model().choices('desk')).toHaveLength(1);
    const rows = await database.read.selectFrom('learnt_counts').select('subject').execute();
    expect(rows).toHaveLength(MAX_SUBJECTS * 0.9);
    expect(rows.filter(({ subject }) => model().choices(subject).length === 0)).toEqual([]);
  }));
