/** Set by `serve --demo`. Without it, the pages say nothing of the sample shop. */
export const IS_DEMO = 'demo' in document.documentElement.dataset;

export const SHOP_NAME = IS_DEMO ? 'Sample Shop' : 'Shop';
