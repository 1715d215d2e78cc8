/** The search that led to the last product that was opened, which also gets the credit if it is put in the cart. */
let lastClick: { readonly itemId: string; readonly query?: string } | undefined;

/** A beacon outlives the page, and nothing waits for it. The path is relative, so it reaches the page's channel. */
function send(event: object): void {
  navigator.sendBeacon('events', JSON.stringify({ events: [event] }));
}

export function reportClick(itemId: string, query?: string, position?: number): void {
  lastClick = { itemId, query };
  send({ type: 'click', itemId, query, position });
}

export function reportCart(itemId: string): void {
  send({ type: 'cart', itemId, query: lastClick?.itemId === itemId ? lastClick.query : undefined });
}
