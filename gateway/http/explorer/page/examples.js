/** The products that the examples are made from. */
export const SAMPLE = '{ findItemsByKeyword(text: "", limit: 20) { items { displayName salePriceRange } } }';

/** A title's last word tends to name the kind of product. With no title, the search is for everything. */
function searchText(items) {
  const words = items.map((item) => item?.displayName?.match(/\p{L}[\p{L}\p{M}]{2,}/gu)?.at(-1));
  return words.find(Boolean)?.toLowerCase() ?? '';
}

/** The cheaper half of the products. */
function priceRange(items) {
  const prices = items.flatMap((item) => item?.salePriceRange?.[0] ?? []).sort((a, b) => a - b);
  if (prices.length === 0) return '[0 TO 100]';
  return `[${Math.floor(prices[0])} TO ${Math.ceil(prices[Math.floor((prices.length - 1) / 2)])}]`;
}

export const examplesFor = (items) => [
  `# Press Ctrl+Enter, or the play button. Each tab holds an example.
query Search {
  findItemsByKeyword(text: "${searchText(items)}", limit: 5) {
    total
    items {
      itemId { id code }
      displayName
      purchasePrice { moneyAmounts { displayValue } }
      article { title description }
    }
  }
}
`,
  `query Filter {
  findItemsByKeyword(
    text: ""
    limit: 5
    sortFields: "-purchasePrice"
    queryHint: { facetFieldFilters: [{ id: "purchasePrice", values: ["${priceRange(items)}"] }] }
  ) {
    total
    items { displayName salePriceRange }
    facetResult { fields { id values { name count } } }
  }
}
`,
  `query Categories {
  findCategories { id displayName parentId path }
}
`,
  `# This page signs in as a guest when an operation needs a token.
mutation Pay {
  makePayment(paymentInput: { moneyAmount: 12 }) { id amount currency state }
}
`,
  `query Payments {
  payments { id amount currency state }
}
`,
];
