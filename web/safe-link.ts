const WEB_PROTOCOLS = ['http:', 'https:'];

/** A link from a feed or an author, if it leads to a web page. `javascript:` and other schemes give `undefined`. */
export function safeLink(link: string | null | undefined): string | undefined {
  if (!link?.trim() || !URL.canParse(link, location.origin)) return undefined;
  const { protocol, href } = new URL(link, location.origin);
  return WEB_PROTOCOLS.includes(protocol) ? href : undefined;
}

/** A picture's address, if the content security policy lets it load: from this server, or over https. */
export function safePicture(link: string | null | undefined): string | undefined {
  const href = safeLink(link);
  return href?.startsWith('https:') || href?.startsWith(`${location.origin}/`) ? href : undefined;
}
