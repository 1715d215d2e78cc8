const { demo, name } = document.documentElement.dataset;

/** Set by `serve --demo`. Without it, the pages say nothing of the sample shop. */
export const IS_DEMO = demo !== undefined;

export const SHOP_NAME = name ? decodeURIComponent(name) : IS_DEMO ? 'Sample Shop' : 'Shop';
