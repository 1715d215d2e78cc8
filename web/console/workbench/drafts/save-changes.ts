import { request } from '../../api/request';
import { DeleteEntry, PutEntry } from '../../entries/generated/entries';
import { SavedEntries } from '../generated/workbench';
import { type Change, type Draft, draftsOf } from './drafts';
import { hasOperations } from './rule-edits';
import { readSaved, type WrittenCampaign } from './saved-rules';

function withDrafts(campaign: WrittenCampaign, drafts: readonly Draft[]): WrittenCampaign {
  const rules = new Map((campaign.rules ?? []).map((rule) => [rule.id, rule]));
  for (const { rule } of drafts) {
    if (hasOperations(rule)) rules.set(rule.id, rule);
    else rules.delete(rule.id);
  }
  return { ...campaign, rules: [...rules.values()] };
}

/** A rule that has nothing left to do is deleted. Returns what was written. */
export async function saveChanges(changes: readonly Change[], perChannel: boolean): Promise<Draft[]> {
  const entries = await request(SavedEntries, {});
  const saved = readSaved(entries);
  const drafts = draftsOf(changes, saved, perChannel);

  const changedAtOf = (section: 'rules' | 'campaigns', id: string) =>
    entries[section].find((it) => it.id === id)?.changedAt;

  function put(section: 'rules' | 'campaigns', value: { id: string }): Promise<unknown> {
    const changedAt = changedAtOf(section, value.id);
    return request(PutEntry, { section, id: value.id, value, isNew: !changedAt, changedAt });
  }

  for (const id of new Set(drafts.flatMap((it) => it.campaign ?? []))) {
    const campaign = saved.campaigns.find((it) => it.id === id);
    if (!campaign) throw new Error(`The campaign “${id}” has been deleted, so its changes cannot be saved.`);
    const value = withDrafts(
      campaign,
      drafts.filter((it) => it.campaign === id),
    );
    await put('campaigns', value);
  }
  for (const { rule } of drafts.filter((it) => !it.campaign)) {
    if (hasOperations(rule)) await put('rules', rule);
    else
      await request(DeleteEntry, { section: 'rules', id: rule.id, changedAt: changedAtOf('rules', rule.id) });
  }
  return drafts;
}
