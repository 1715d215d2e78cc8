export const EXAMPLES = [
  `# Press Ctrl+Enter, or the play button. Each tab holds an example.
query Search {
  findItemsByKeyword(text: "candle", limit: 5) {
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
    queryHint: { facetFieldFilters: [{ id: "purchasePrice", values: ["[20 TO 80]"] }] }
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
