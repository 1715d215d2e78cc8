import { escapeUTF8 } from 'entities';
import Mustache from 'mustache';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Mail } from './mailer.js';
import { mailSettings, shopNameOf, shopSettings } from './settings.js';
import { BUILT_IN_TEMPLATES, type MailKind, type MailTemplate, type MailView } from './templates.js';

/** The shop's own for `de-AT`, else for `de`, else its `default`. Parts of two templates are never mixed. */
function templateFor(config: Configuration, kind: MailKind, locale: string): MailTemplate {
  const { templates } = config.get(mailSettings);
  const subtags = locale.toLowerCase().split('-');
  const tags = [...subtags.map((_, index) => subtags.slice(0, subtags.length - index).join('-')), 'default'];
  return tags.map((tag) => templates.get(tag)?.[kind]).find(Boolean) ?? BUILT_IN_TEMPLATES[kind];
}

/** Only the shop's own `links` become links, and never an address that a shopper typed. */
function htmlOf(text: string, shopName: string, links: readonly unknown[]): string {
  const word = (it: string) =>
    links.includes(it) ? `<a href="${escapeUTF8(it)}">${escapeUTF8(it)}</a>` : escapeUTF8(it);
  const paragraphs = text
    .split('\n\n')
    .map((it) => `<p>${it.replace(/\S+/g, word).replaceAll('\n', '<br>\n')}</p>`);
  return [
    '<!doctype html>',
    '<meta name="viewport" content="width=device-width">',
    '<div style="max-width:36em;margin:auto;font:16px/1.5 sans-serif;overflow-wrap:anywhere">',
    ...(shopName ? [`<h1 style="font-size:1.4em">${escapeUTF8(shopName)}</h1>`] : []),
    ...paragraphs,
    '</div>',
  ].join('\n');
}

export function composeMail(
  config: Configuration,
  kind: MailKind,
  locale: string,
  given: MailView = {},
): Omit<Mail, 'to'> {
  const template = templateFor(config, kind, locale);
  const view = { shopName: shopNameOf(config), shopUrl: config.get(shopSettings).url, ...given };
  const render = (source: string, encode = (value: string) => value) =>
    Mustache.render(source, view, {}, { escape: (value) => encode(String(value)) });
  // A section that is left out would leave its empty lines behind.
  const text = render(template.text)
    .replace(/\n{3,}/g, '\n\n')
    .trim();
  const links = [view.shopUrl, view.orderUrl, view.trackingUrl, view.resetUrl];
  return {
    subject: render(template.subject).replace(/\s+/g, ' ').trim(),
    text: `${text}\n`,
    html: template.html
      ? render(template.html, escapeUTF8)
      : htmlOf(text, view.shopName?.toString() ?? '', links),
  };
}
